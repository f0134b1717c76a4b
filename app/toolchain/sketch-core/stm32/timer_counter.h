// A 16-bit counter and its update interrupt. A new period takes effect at the next update.
#pragma once
#include <Arduino.h>

#include "spintwin_timer.h"

class SpintwinCounter {
 public:
  struct Period {
    uint32_t ticks;
    double tickUs;
    double us() const { return ticks * tickUs; }
  };

  SpintwinTimer update{"HardwareTimer"};

  // A count that is past the top goes all the way round first.
  void run(uint32_t count, Period period) {
    current = next = period;
    if (count >= period.ticks) current.ticks = 0x10000;
    update.start(period.us(), (current.ticks - count) * period.tickUs);
    changeUs = spintwin_now_us() + update.leftUs();
  }

  void retime(Period period) {
    update.retime(period.us());
    if (spintwin_now_us() >= changeUs) current = next;
    next = period;
    changeUs = spintwin_now_us() + update.leftUs();
  }

  // For any time since the last of those calls.
  uint32_t countAt(double us) const {
    if (us >= changeUs) return fmod((us - changeUs) / next.tickUs, next.ticks);
    return max(0.0, current.ticks - (changeUs - us) / current.tickUs);
  }

  // When it next reaches this count. One that is past the top matches at the update.
  double nextUsAt(uint32_t count) const {
    const double now = spintwin_now_us();
    const double soon = changeUs - (current.ticks - min(count, current.ticks)) * current.tickUs;
    if (soon > now) return soon;
    const double first = changeUs + min(count, next.ticks) * next.tickUs;
    return first > now ? first : first + next.us() * (floor((now - first) / next.us()) + 1);
  }

 private:
  Period current{}, next{};
  double changeUs = 0;
};
