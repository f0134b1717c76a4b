// Behind usleep(), sleep() and std::this_thread's waits. The C library's own would return at once.
#include <Arduino.h>

// As ESP-IDF does, it spins for less than a tick, and otherwise lets other tasks run.
extern "C" int clock_nanosleep(clockid_t, int flags, const timespec *time, timespec *) {
  const double us = 1e6 * time->tv_sec + time->tv_nsec / 1e3 - (flags & TIMER_ABSTIME ? spintwin_now_us() : 0);
  us < 1000 ? delayMicroseconds(max(ceil(us), 0.0)) : delay(ceil(us / 1000));
  return 0;
}
