// A timer's update interrupt, and its four channels: compare interrupts, input capture and PWM.
#pragma once
#include <Arduino.h>

#include "timer_counter.h"

enum TimerFormat_t { TICK_FORMAT, MICROSEC_FORMAT, HERTZ_FORMAT };
enum TimerCompareFormat_t {
  RESOLUTION_8B_COMPARE_FORMAT = 8,
  RESOLUTION_10B_COMPARE_FORMAT = 10,
  RESOLUTION_12B_COMPARE_FORMAT = 12,
  RESOLUTION_16B_COMPARE_FORMAT = 16,
  TICK_COMPARE_FORMAT = 0x80,
  MICROSEC_COMPARE_FORMAT,
  HERTZ_COMPARE_FORMAT,
  PERCENT_COMPARE_FORMAT,
};
enum TimerModes_t {
  TIMER_DISABLED, TIMER_OUTPUT_DISABLED = 0, TIMER_OUTPUT_COMPARE, TIMER_OUTPUT_COMPARE_PWM1, TIMER_OUTPUT_COMPARE_PWM2,
  TIMER_INPUT_CAPTURE_RISING, TIMER_INPUT_CAPTURE_FALLING, TIMER_INPUT_CAPTURE_BOTHEDGE,
};
typedef std::function<void()> callback_function_t;

// A pin's timer and channel, with no remapping.
enum { PinMap_TIM, PinMap_PWM = PinMap_TIM };
inline void *pinmap_peripheral(int pin, int) {
  if (pin >= PA8 && pin <= PA11) return TIM1;
  if (pin <= PA3) return TIM2;
  if (pin == PA6 || pin == PA7 || pin == PB0 || pin == PB1) return TIM3;
  return pin >= PB6 && pin <= PB9 ? TIM4 : nullptr;
}
inline uint32_t pinmap_function(int pin, int) { return 1 + (pin <= PA3 || (pin >= PA8 && pin <= PA11) ? pin : pin + 2) % 4; }
#define STM_PIN_CHANNEL(function) (function)

class HardwareTimer {
 public:
  HardwareTimer(TIM_TypeDef * = nullptr) {}
  void setup(TIM_TypeDef *) {}

  bool isRunning() { return counter.update.isRunning(); }
  void resume() {
    if (!isRunning()) change([&] { counter.run(heldTicks, period()); });
  }
  void pause() {
    change([&] { heldTicks = getCount(), counter.update.stop(); });
  }

  // An update event: the count starts again, and the interrupt comes.
  void refresh() {
    setCount(0);
    if (isRunning()) spintwin_irq_raise(counter.update.irq());
  }

  void setPrescaleFactor(uint32_t factor) { prescale = constrain(factor, 1u, 65536u), retime(); }
  uint32_t getPrescaleFactor() { return prescale; }
  uint32_t getTimerClkFreq() { return F_CPU; }
  void setPreloadEnable(bool isOn) { isPreloaded = isOn; }

  void setOverflow(uint32_t value, TimerFormat_t format = TICK_FORMAT) {
    if (format != TICK_FORMAT) prescale = cyclesOf(value, format) / 0x10000 + 1;
    ticks = constrain(ticksOf(value, format), 1u, 65536u);
    if (isPreloaded || !isRunning()) retime();
    else setCount(getCount());
  }
  uint32_t getOverflow(TimerFormat_t format = TICK_FORMAT) { return inFormat(ticks, format); }

  void setCount(uint32_t value, TimerFormat_t format = TICK_FORMAT) {
    change([&] {
      heldTicks = ticksOf(value, format) & 0xffff;
      if (isRunning()) counter.run(heldTicks, period());
    });
  }
  uint32_t getCount(TimerFormat_t format = TICK_FORMAT) {
    spintwin_catch_up();
    return inFormat(isRunning() ? counter.countAt(spintwin_now_us()) : heldTicks, format);
  }

  void attachInterrupt(callback_function_t handler) {
    function = handler;
    spintwin_irq_priority(counter.update.irq(), urgency);
    spintwin_irq_attach(counter.update.irq(), (void *)spintwin_call_function, &function, spintwin_named(function));
  }
  void attachInterrupt(uint32_t number, callback_function_t handler) {
    Channel &it = channel(number);
    it.function = handler;
    spintwin_irq_attach(it.irq, handler ? (void *)onChannel : nullptr, &it, spintwin_named(it.function));
    schedule(it);
  }
  void detachInterrupt() { function = nullptr, counter.update.attach(nullptr); }
  void detachInterrupt(uint32_t number) { attachInterrupt(number, nullptr); }
  bool hasInterrupt() { return function != nullptr; }
  bool hasInterrupt(uint32_t number) { return channel(number).function != nullptr; }
  void setInterruptPriority(uint32_t priority, uint32_t = 0) {
    spintwin_irq_priority(counter.update.irq(), urgency = priority & 15);
    for (Channel &it : channels)
      if (it.owner) spintwin_irq_priority(it.irq, urgency);
  }

  void setMode(uint32_t number, TimerModes_t mode, int pin = -1) {
    Channel &it = channel(number);
    it.mode = mode, it.pin = pin;
    const int edges = mode == TIMER_INPUT_CAPTURE_RISING ? SPINTWIN_RISE : mode == TIMER_INPUT_CAPTURE_FALLING ? SPINTWIN_FALL : SPINTWIN_RISE | SPINTWIN_FALL;
    spintwin_irq_watch_pin(it.irq, pin, it.captures() && isRunning() ? edges : 0);
    schedule(it);
  }
  void setCaptureCompare(uint32_t number, uint32_t value, TimerCompareFormat_t format = TICK_COMPARE_FORMAT) {
    Channel &it = channel(number);
    it.count = lround(format == HERTZ_COMPARE_FORMAT ? ticksOf(value, HERTZ_FORMAT) : value * ticksPerUnit(format));
    if (it.mode == TIMER_OUTPUT_COMPARE_PWM1 || it.mode == TIMER_OUTPUT_COMPARE_PWM2) {
      const double duty = min(1.0, double(it.count) / ticks);
      spintwin_pin_pwm(it.pin, it.mode == TIMER_OUTPUT_COMPARE_PWM1 ? duty : 1 - duty);
    }
    schedule(it);
  }
  uint32_t getCaptureCompare(uint32_t number, TimerCompareFormat_t format = TICK_COMPARE_FORMAT) {
    spintwin_spend(40);
    capture();
    const uint32_t count = channel(number).count;
    return format == HERTZ_COMPARE_FORMAT ? inFormat(count, HERTZ_FORMAT) : count / ticksPerUnit(format);
  }
  void setPWM(uint32_t number, int pin, uint32_t hz, uint32_t percent, callback_function_t onUpdate = nullptr, callback_function_t onCompare = nullptr) {
    setMode(number, TIMER_OUTPUT_COMPARE_PWM1, pin);
    setOverflow(hz, HERTZ_FORMAT);
    setCaptureCompare(number, percent, PERCENT_COMPARE_FORMAT);
    if (onUpdate) attachInterrupt(onUpdate);
    if (onCompare) attachInterrupt(number, onCompare);
    resume();
  }

 private:
  struct Channel {
    HardwareTimer *owner;
    TimerModes_t mode;
    int pin, irq;
    // To compare with, or as captured.
    uint32_t count;
    double capturedUs;
    callback_function_t function;
    bool captures() const { return mode >= TIMER_INPUT_CAPTURE_RISING; }
  };

  Channel &channel(uint32_t number) {
    if (number < 1 || number > 4) spintwin_fail("A HardwareTimer has no such channel", "They are numbered from 1 to 4.");
    Channel &it = channels[number - 1];
    if (it.owner) return it;
    it = {this, TIMER_DISABLED, -1, spintwin_irq_create("HardwareTimer channel", false), 0, -1, nullptr};
    return spintwin_irq_priority(it.irq, urgency), it;
  }

  // The period may have changed since its match was scheduled.
  static void onChannel(Channel *it) {
    if (!it->captures()) it->owner->schedule(*it);
    it->function();
  }

  void schedule(Channel &it) {
    spintwin_catch_up();
    const bool compares = isRunning() && it.function && !it.captures();
    spintwin_irq_schedule(it.irq, compares ? counter.nextUsAt(it.count) : -1, period().us());
  }

  // Takes the counts at the edges that have come, while the counter can still tell them.
  void capture() {
    spintwin_catch_up();
    for (Channel &it : channels) {
      if (!it.owner || !it.captures() || !(spintwin_irq_event_us(it.irq) > it.capturedUs)) continue;
      it.count = counter.countAt(it.capturedUs = spintwin_irq_event_us(it.irq));
    }
  }

  template <class Change>
  void change(Change apply) {
    const bool wasRunning = isRunning();
    capture();
    apply();
    for (Channel &it : channels) {
      if (!it.owner) continue;
      isRunning() == wasRunning ? schedule(it) : setMode(&it - channels + 1, it.mode, it.pin);
    }
  }

  SpintwinCounter::Period period() const { return {ticks, prescale * (1e6 / F_CPU)}; }
  void retime() {
    if (isRunning()) change([&] { counter.retime(period()); });
  }
  static uint32_t cyclesOf(uint32_t value, TimerFormat_t format) {
    return format == MICROSEC_FORMAT ? value * (F_CPU / 1000000) : value ? F_CPU / value : 0;
  }
  uint32_t ticksOf(uint32_t value, TimerFormat_t format) const {
    return format == TICK_FORMAT ? value : cyclesOf(value, format) / prescale;
  }
  uint32_t inFormat(uint32_t count, TimerFormat_t format) const {
    return format == TICK_FORMAT ? count : format == MICROSEC_FORMAT ? count * period().tickUs : count ? F_CPU / (count * prescale) : 0;
  }
  double ticksPerUnit(TimerCompareFormat_t format) const {
    if (format == MICROSEC_COMPARE_FORMAT) return 1 / period().tickUs;
    return format == TICK_COMPARE_FORMAT ? 1 : ticks / (format == PERCENT_COMPARE_FORMAT ? 100.0 : (1 << format) - 1.0);
  }

  SpintwinCounter counter;
  Channel channels[4] = {};
  callback_function_t function;
  uint32_t prescale = 1, ticks = 0x10000, heldTicks = 0;
  int urgency = 14;
  bool isPreloaded = true;
};
