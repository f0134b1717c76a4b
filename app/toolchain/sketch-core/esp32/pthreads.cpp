// POSIX threads on FreeRTOS, and so std::thread and std::mutex. The C library's own are for a single thread.
#include <errno.h>
#include <pthread.h>
#include <spintwin_rtos.h>

namespace {
// ESP-IDF's defaults.
constexpr uint32_t PTHREAD_STACK_BYTES = 3072;
constexpr UBaseType_t PTHREAD_PRIORITY = 5;

struct PosixThread {
  void *(*body)(void *), *value;
  uint32_t ends;
};

// `events` counts them, so one that came before the wait is not missed. False if the time runs out.
bool awaitEvent(const uint32_t &events, uint32_t seen, double untilUs) {
  spintwin::enterKernel();
  return spintwin::waitUntil(&events, untilUs, [&] { return events != seen; });
}

void announce(uint32_t &events) {
  spintwin::enterKernel();
  events++;
  spintwin::wake(&events);
}

void runPosixThread(void *argument) {
  PosixThread &thread = *(PosixThread *)argument;
  thread.value = thread.body(thread.value);
  announce(thread.ends);
  vTaskDelete(nullptr);
}

// A mutex starts as zeros but for its kind, in the first word. Its first use makes the real one.
SemaphoreHandle_t &handleIn(pthread_mutex_t *mutex) { return ((SemaphoreHandle_t *)mutex)[1]; }
bool isRecursive(pthread_mutex_t *mutex) { return (*(int *)mutex & 3) == PTHREAD_MUTEX_RECURSIVE; }

int takeMutex(pthread_mutex_t *mutex, TickType_t ticks) {
  SemaphoreHandle_t made = handleIn(mutex) ? nullptr : xSemaphoreCreateMutex();
  if (handleIn(mutex)) vSemaphoreDelete(made);
  else handleIn(mutex) = made;
  return (isRecursive(mutex) ? xSemaphoreTakeRecursive(handleIn(mutex), ticks) : xSemaphoreTake(handleIn(mutex), ticks)) ? 0 : EBUSY;
}

int awaitCondition(pthread_cond_t *condition, pthread_mutex_t *mutex, double untilUs) {
  const uint32_t seen = *(uint32_t *)condition;
  pthread_mutex_unlock(mutex);
  const bool hasCome = awaitEvent(*(uint32_t *)condition, seen, untilUs);
  return pthread_mutex_lock(mutex), hasCome ? 0 : ETIMEDOUT;
}
}  // namespace

extern "C" {
int pthread_create(pthread_t *made, const pthread_attr_t *, void *(*body)(void *), void *argument) {
  auto *thread = new PosixThread{body, argument, 0};
  *made = (pthread_t)thread;
  return xTaskCreate(runPosixThread, "pthread", PTHREAD_STACK_BYTES, thread, PTHREAD_PRIORITY, nullptr) == pdPASS ? 0 : EAGAIN;
}

int pthread_join(pthread_t handle, void **result) {
  auto *thread = (PosixThread *)handle;
  awaitEvent(thread->ends, 0, SPINTWIN_FOREVER);
  if (result) *result = thread->value;
  return 0;
}

int pthread_detach(pthread_t) { return 0; }
int sched_yield() { return vPortYield(), 0; }

int pthread_mutex_lock(pthread_mutex_t *mutex) { return takeMutex(mutex, portMAX_DELAY); }
int pthread_mutex_trylock(pthread_mutex_t *mutex) { return takeMutex(mutex, 0); }
int pthread_mutex_unlock(pthread_mutex_t *mutex) {
  if (!handleIn(mutex)) return EPERM;
  return (isRecursive(mutex) ? xSemaphoreGiveRecursive(handleIn(mutex)) : xSemaphoreGive(handleIn(mutex))) ? 0 : EPERM;
}
int pthread_mutex_destroy(pthread_mutex_t *mutex) { return vSemaphoreDelete(handleIn(mutex)), handleIn(mutex) = nullptr, 0; }

int pthread_cond_wait(pthread_cond_t *condition, pthread_mutex_t *mutex) { return awaitCondition(condition, mutex, SPINTWIN_FOREVER); }
int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex, const timespec *until) {
  return awaitCondition(condition, mutex, 1e6 * until->tv_sec + until->tv_nsec / 1e3);
}
// Waking more than was asked for is allowed.
int pthread_cond_signal(pthread_cond_t *condition) { return announce(*(uint32_t *)condition), 0; }
int pthread_cond_broadcast(pthread_cond_t *condition) { return pthread_cond_signal(condition); }
}
