// The hardware timers, under both of Arduino's interfaces and gptimer's, and esp_timer.
#include <spintwin_rtos.h>

using namespace spintwin;

// A counter with an alarm. It is brought up to date only when the firmware touches it.
struct hw_timer_s {
  double ticksPerUs, count, sinceUs, alarm, reload;
  bool isTaken, isRunning, isArmed, reloads;
  int line;
  gptimer_alarm_cb_t onAlarm;
  void *context;

  int irq() { return (line ? line : line = spintwin_irq_create("hardware timer", false) + 1) - 1; }
  double periodTicks() const { return max(alarm - reload, 1.0); }

  void update() {
    double now = spintwin_now_us();
    if (isRunning) count += (now - sinceUs) * ticksPerUs;
    sinceUs = now;
    if (!isRunning || !isArmed || count < alarm - 1e-6) return;
    if (reloads) count = reload + fmod(max(count - alarm, 0.0), periodTicks());
    else isArmed = false;
  }

  // An alarm below the count comes at once.
  void schedule() {
    if (!isRunning || !isArmed) return spintwin_irq_schedule(irq(), -1, 0);
    if (reloads) count = min(count, alarm);
    spintwin_irq_schedule(irq(), sinceUs + max(alarm - count, 0.0) / ticksPerUs, reloads ? periodTicks() / ticksPerUs : 0);
  }
};

namespace {
hw_timer_t hardwareTimers[4];

template <class Change>
esp_err_t changeTimer(hw_timer_t *handle, Change change) {
  enterKernel(120);
  hw_timer_t &timer = checked<hw_timer_t>(handle);
  timer.update();
  change(timer);
  timer.schedule();
  return ESP_OK;
}

hw_timer_t &readTimer(hw_timer_t *handle) {
  enterKernel(100);
  checked<hw_timer_t>(handle).update();
  return *handle;
}

hw_timer_t *takeTimer(hw_timer_t *timer, double hz, bool isRunning) {
  if (timer == std::end(hardwareTimers) || !(hz > 0)) return nullptr;
  // The divider is whole, and at least 2.
  double ticksPerUs = APB_CLK_FREQ / 1e6 / constrain(floor(APB_CLK_FREQ / hz + 1e-9), 2.0, 65536.0);
  changeTimer(timer, [&](hw_timer_t &it) { it = {ticksPerUs, 0, it.sinceUs, 0, 0, true, isRunning, false, false, it.line, nullptr, nullptr}; });
  return timer;
}

hw_timer_t *freeTimer() {
  return std::find_if(hardwareTimers, std::end(hardwareTimers), [](hw_timer_t &timer) { return !timer.isTaken; });
}

void callOnAlarm(hw_timer_t *timer) {
  readTimer(timer);
  gptimer_alarm_event_data_t event = {(uint64_t)timer->count, (uint64_t)timer->alarm};
  if (timer->onAlarm(timer, &event, timer->context)) spintwin_yield();
}
}  // namespace

hw_timer_t *timerBegin(uint32_t hz) { return takeTimer(freeTimer(), hz, true); }

hw_timer_t *timerBegin(uint8_t number, uint16_t divider, bool countsUp) {
  if (!countsUp) spintwin_fail("A timer that counts down is not modelled", "Have it count up.");
  return takeTimer(hardwareTimers + min(number, 4), (double)APB_CLK_FREQ / (divider ? divider : 65536), true);
}

void timerEnd(hw_timer_t *timer) { gptimer_del_timer(timer); }

void timerAttachInterruptArg(hw_timer_t *timer, void (*handler)(void *), void *argument) {
  spintwin_irq_attach(readTimer(timer).irq(), (void *)handler, argument, (void *)handler);
}
void timerAttachInterrupt(hw_timer_t *timer, void (*handler)(), bool) {
  spintwin_irq_attach(readTimer(timer).irq(), (void *)handler, nullptr, (void *)handler);
}
void spintwin_attach_timer(hw_timer_t *timer, int flags, void (*handler)(void *), void *argument, const void *named) {
  spintwin_irq_priority(readTimer(timer).irq(), SPINTWIN_LEVEL_PRIORITY(SPINTWIN_LEVEL_OF(flags)));
  spintwin_irq_attach(timer->irq(), (void *)handler, argument, named);
}
void timerDetachInterrupt(hw_timer_t *timer) { timerAttachInterrupt(timer, nullptr); }

void timerAlarm(hw_timer_t *timer, uint64_t count, bool reloads, uint64_t reloadCount) {
  // The driver refuses an alarm that would come without end, and leaves the old one.
  if (reloads && count == reloadCount) return;
  changeTimer(timer, [=](hw_timer_t &it) { it.alarm = count, it.reloads = reloads, it.reload = reloadCount, it.isArmed = true; });
}
void timerAlarmWrite(hw_timer_t *timer, uint64_t count, bool reloads) {
  changeTimer(timer, [=](hw_timer_t &it) { it.alarm = count, it.reloads = reloads; });
}
void timerAlarmEnable(hw_timer_t *timer) { changeTimer(timer, [](hw_timer_t &it) { it.isArmed = true; }); }
void timerAlarmDisable(hw_timer_t *timer) { changeTimer(timer, [](hw_timer_t &it) { it.isArmed = false; }); }
void timerSetAutoReload(hw_timer_t *timer, bool reloads) { changeTimer(timer, [=](hw_timer_t &it) { it.reloads = reloads; }); }
void timerSetDivider(hw_timer_t *timer, uint16_t divider) {
  changeTimer(timer, [=](hw_timer_t &it) { it.ticksPerUs = APB_CLK_FREQ / 1e6 / max(divider, 2); });
}
bool timerAlarmEnabled(hw_timer_t *timer) { return readTimer(timer).isArmed; }
uint64_t timerAlarmRead(hw_timer_t *timer) { return readTimer(timer).alarm; }
bool timerStarted(hw_timer_t *timer) { return readTimer(timer).isRunning; }
uint32_t timerGetFrequency(hw_timer_t *timer) { return checked<hw_timer_t>(timer).ticksPerUs * 1e6 + 0.5; }
uint64_t timerRead(hw_timer_t *timer) { return readTimer(timer).count; }

esp_err_t gptimer_new_timer(const gptimer_config_t *config, gptimer_handle_t *made) {
  if (!(*made = takeTimer(freeTimer(), config->resolution_hz, false))) return ESP_ERR_NOT_FOUND;
  spintwin_irq_priority((*made)->irq(), SPINTWIN_LEVEL_PRIORITY(max(config->intr_priority, 1)));
  return ESP_OK;
}

esp_err_t gptimer_del_timer(gptimer_handle_t timer) {
  timerDetachInterrupt(timer);
  return changeTimer(timer, [](hw_timer_t &it) { it.isTaken = it.isRunning = false; });
}

esp_err_t gptimer_register_event_callbacks(gptimer_handle_t timer, const gptimer_event_callbacks_t *callbacks, void *context) {
  readTimer(timer).onAlarm = callbacks->on_alarm;
  timer->context = context;
  spintwin_irq_attach(timer->irq(), timer->onAlarm ? (void *)callOnAlarm : nullptr, timer, (void *)timer->onAlarm);
  return ESP_OK;
}

esp_err_t gptimer_set_alarm_action(gptimer_handle_t timer, const gptimer_alarm_config_t *alarm) {
  if (!alarm) return timerAlarmDisable(timer), ESP_OK;
  timerAlarm(timer, alarm->alarm_count, alarm->flags.auto_reload_on_alarm, alarm->reload_count);
  return alarm->flags.auto_reload_on_alarm && alarm->alarm_count == alarm->reload_count ? ESP_ERR_INVALID_ARG : ESP_OK;
}

esp_err_t gptimer_set_raw_count(gptimer_handle_t timer, uint64_t count) {
  return changeTimer(timer, [=](hw_timer_t &it) { it.count = count; });
}
esp_err_t gptimer_get_raw_count(gptimer_handle_t timer, uint64_t *count) { return *count = timerRead(timer), ESP_OK; }
esp_err_t gptimer_start(gptimer_handle_t timer) { return changeTimer(timer, [](hw_timer_t &it) { it.isRunning = true; }); }
esp_err_t gptimer_stop(gptimer_handle_t timer) { return changeTimer(timer, [](hw_timer_t &it) { it.isRunning = false; }); }

struct spintwin_esp_timer : SoftTimer {
  // For one that calls back from an interrupt, and -1 for the rest.
  int irq;

  bool isRunning() const { return isActive() && (irq < 0 || periodUs > 0 || spintwin_now_us() < dueUs); }

  void run(double newDueUs, double newPeriodUs) {
    if (irq < 0) return set(newDueUs, newPeriodUs);
    dueUs = newDueUs;
    spintwin_irq_schedule(irq, dueUs, periodUs = newPeriodUs);
  }
};

namespace {
constexpr int ESP_TIMER_PRIORITY = 22;
// An interrupt, and a switch to the timers' task.
constexpr uint32_t ESP_TIMER_CYCLES = 1000 + SWITCH_CYCLES;
constexpr uint64_t SHORTEST_PERIOD_US = 50;

esp_err_t startEspTimer(esp_timer_handle_t timer, uint64_t us, bool repeats) {
  if (!timer) return ESP_ERR_INVALID_ARG;
  enterKernel(2 * CALL_CYCLES);
  if (timer->isRunning()) return ESP_ERR_INVALID_STATE;
  if (repeats) us = max(us, SHORTEST_PERIOD_US);
  timer->run(floor(spintwin_now_us()) + us, repeats ? us : 0);
  return ESP_OK;
}
}  // namespace

esp_err_t esp_timer_create(const esp_timer_create_args_t *args, esp_timer_handle_t *made) {
  if (!args || !args->callback || !made) return ESP_ERR_INVALID_ARG;
  if (!(*made = (esp_timer_handle_t)malloc(sizeof **made))) return ESP_ERR_NO_MEM;
  int irq = args->dispatch_method == ESP_TIMER_ISR ? spintwin_irq_create("esp_timer", false) : -1;
  **made = {{args->callback, args->arg, ESP_TIMER_PRIORITY, ESP_TIMER_CYCLES}, irq};
  if (irq >= 0) spintwin_irq_attach(irq, (void *)args->callback, args->arg, (void *)args->callback);
  return ESP_OK;
}

esp_err_t esp_timer_start_once(esp_timer_handle_t timer, uint64_t us) { return startEspTimer(timer, us, false); }
esp_err_t esp_timer_start_periodic(esp_timer_handle_t timer, uint64_t us) { return startEspTimer(timer, us, true); }
bool esp_timer_is_active(esp_timer_handle_t timer) { return enterKernel(20), timer && timer->isRunning(); }

esp_err_t esp_timer_stop(esp_timer_handle_t timer) {
  if (!timer) return ESP_ERR_INVALID_ARG;
  enterKernel();
  return timer->isRunning() ? timer->run(SPINTWIN_FOREVER, 0), ESP_OK : ESP_ERR_INVALID_STATE;
}

esp_err_t esp_timer_restart(esp_timer_handle_t timer, uint64_t us) {
  bool repeats = timer && timer->periodUs > 0;
  esp_err_t stopped = esp_timer_stop(timer);
  return stopped == ESP_OK ? startEspTimer(timer, us, repeats) : stopped;
}

esp_err_t esp_timer_delete(esp_timer_handle_t timer) {
  if (!timer) return ESP_ERR_INVALID_ARG;
  return esp_timer_is_active(timer) ? ESP_ERR_INVALID_STATE : (timer->dispose(), ESP_OK);
}
