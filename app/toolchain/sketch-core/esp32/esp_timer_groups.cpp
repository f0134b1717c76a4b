#include "esp_timer_groups.h"

#include <Arduino.h>

namespace {
struct GroupTimer {
  hw_timer_t *hardware;
  uint64_t alarm, reload;
  bool hasAlarm, isArmed, reloads, interrupts;
  timer_isr_t handler;
  void *argument;

  void arm() {
    if (hasAlarm && isArmed && interrupts && handler) timerAlarm(hardware, alarm, reloads, reload);
    else timerAlarmDisable(hardware);
  }
} groupTimers[TIMER_GROUP_MAX][TIMER_MAX];

template <class Use>
esp_err_t useGroupTimer(timer_group_t group, timer_idx_t number, Use use) {
  if (group >= TIMER_GROUP_MAX || number >= TIMER_MAX || !groupTimers[group][number].hardware) return ESP_ERR_INVALID_ARG;
  return use(groupTimers[group][number]), ESP_OK;
}

// An alarm switches itself off. The driver arms it again if it reloads, or if the handler has moved it.
void onGroupAlarm(void *which) {
  GroupTimer *timer = (GroupTimer *)which;
  const uint64_t alarm = timer->alarm;
  timer->isArmed = timer->reloads;
  const bool wakes = timer->handler(timer->argument);
  if (!timer->isArmed && timer->alarm != alarm) timer->isArmed = true, timer->arm();
  if (wakes) spintwin_yield();
}
}  // namespace

#define ON_TIMER(...) return useGroupTimer(group, number, [&](GroupTimer &it) { __VA_ARGS__; })
#define WHICH timer_group_t group, timer_idx_t number

esp_err_t timer_init(WHICH, const timer_config_t *config) {
  if (group >= TIMER_GROUP_MAX || number >= TIMER_MAX || !config || config->divider < 2 || config->divider > 65536) return ESP_ERR_INVALID_ARG;
  GroupTimer &it = groupTimers[group][number] = {};
  it.hardware = timerBegin(TIMER_MAX * int(group) + number, config->divider, config->counter_dir == TIMER_COUNT_UP);
  it.isArmed = config->alarm_en, it.reloads = config->auto_reload;
  if (!config->counter_en) timerStop(it.hardware), timerWrite(it.hardware, 0);
  return ESP_OK;
}

esp_err_t timer_isr_callback_add(WHICH, timer_isr_t handler, void *argument, int flags) {
  ON_TIMER({
    it.handler = handler, it.argument = argument, it.interrupts = true;
    spintwin_attach_timer(it.hardware, flags, handler ? onGroupAlarm : nullptr, &it, (void *)handler);
    it.arm();
  });
}

esp_err_t timer_isr_callback_remove(WHICH) { return timer_isr_callback_add(group, number, nullptr, nullptr, 0); }
esp_err_t timer_deinit(WHICH) { ON_TIMER(timerEnd(it.hardware), it = {}); }
esp_err_t timer_start(WHICH) { ON_TIMER(timerStart(it.hardware)); }
esp_err_t timer_pause(WHICH) { ON_TIMER(timerStop(it.hardware)); }
esp_err_t timer_set_divider(WHICH, uint32_t divider) { ON_TIMER(timerSetDivider(it.hardware, min(divider, 65535u))); }
esp_err_t timer_set_auto_reload(WHICH, int reloads) { ON_TIMER(it.reloads = reloads, it.arm()); }
esp_err_t timer_set_counter_value(WHICH, uint64_t count) { ON_TIMER(timerWrite(it.hardware, it.reload = count), it.arm()); }
esp_err_t timer_get_counter_value(WHICH, uint64_t *count) { ON_TIMER(*count = timerRead(it.hardware)); }
esp_err_t timer_get_counter_time_sec(WHICH, double *seconds) { ON_TIMER(*seconds = timerReadSeconds(it.hardware)); }
esp_err_t timer_set_alarm_value(WHICH, uint64_t count) { ON_TIMER(it.alarm = count, it.hasAlarm = true, it.arm()); }
esp_err_t timer_get_alarm_value(WHICH, uint64_t *count) { ON_TIMER(*count = it.alarm); }
esp_err_t timer_set_alarm(WHICH, int isArmed) { ON_TIMER(it.isArmed = isArmed, it.arm()); }
esp_err_t timer_enable_intr(WHICH) { ON_TIMER(it.interrupts = true, it.arm()); }
esp_err_t timer_disable_intr(WHICH) { ON_TIMER(it.interrupts = false, it.arm()); }

uint64_t timer_group_get_counter_value_in_isr(WHICH) {
  uint64_t count = 0;
  return timer_get_counter_value(group, number, &count), count;
}

#undef ON_TIMER
#undef WHICH
