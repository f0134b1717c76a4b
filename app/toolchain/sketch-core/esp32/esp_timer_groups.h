// ESP-IDF 4's driver for the hardware timers, which goes by group and number.
#pragma once
#include "esp_drivers.h"

#ifdef __cplusplus
extern "C" {
#endif

#define TIMER_BASE_CLK APB_CLK_FREQ
typedef enum { TIMER_GROUP_0, TIMER_GROUP_1, TIMER_GROUP_MAX } timer_group_t;
typedef enum { TIMER_0, TIMER_1, TIMER_MAX } timer_idx_t;
typedef enum { TIMER_COUNT_DOWN, TIMER_COUNT_UP } timer_count_dir_t;
typedef enum { TIMER_PAUSE, TIMER_START } timer_start_t;
typedef enum { TIMER_ALARM_DIS, TIMER_ALARM_EN } timer_alarm_t;
typedef enum { TIMER_INTR_LEVEL, TIMER_INTR_MAX } timer_intr_mode_t;
typedef enum { TIMER_AUTORELOAD_DIS, TIMER_AUTORELOAD_EN } timer_autoreload_t;
typedef enum { TIMER_SRC_CLK_APB, TIMER_SRC_CLK_DEFAULT = 0 } timer_src_clk_t;
typedef enum { TIMER_INTR_NONE, TIMER_INTR_T0, TIMER_INTR_T1 } timer_intr_t;
typedef bool (*timer_isr_t)(void *argument);
typedef intr_handle_t timer_isr_handle_t;

// Some versions have these as enums, and some as bool.
typedef struct {
  int alarm_en, counter_en;
  timer_intr_mode_t intr_type;
  timer_count_dir_t counter_dir;
  int auto_reload;
  uint32_t divider;
  timer_src_clk_t clk_src;
} timer_config_t;

#define SPINTWIN_WHICH timer_group_t group, timer_idx_t number
esp_err_t timer_init(SPINTWIN_WHICH, const timer_config_t *config);
esp_err_t timer_deinit(SPINTWIN_WHICH);
esp_err_t timer_start(SPINTWIN_WHICH);
esp_err_t timer_pause(SPINTWIN_WHICH);
esp_err_t timer_set_divider(SPINTWIN_WHICH, uint32_t divider);
esp_err_t timer_set_auto_reload(SPINTWIN_WHICH, int reloads);
// It is also the count that a reload starts from.
esp_err_t timer_set_counter_value(SPINTWIN_WHICH, uint64_t count);
esp_err_t timer_get_counter_value(SPINTWIN_WHICH, uint64_t *count);
esp_err_t timer_get_counter_time_sec(SPINTWIN_WHICH, double *seconds);
esp_err_t timer_set_alarm_value(SPINTWIN_WHICH, uint64_t count);
esp_err_t timer_get_alarm_value(SPINTWIN_WHICH, uint64_t *count);
esp_err_t timer_set_alarm(SPINTWIN_WHICH, int isArmed);
esp_err_t timer_enable_intr(SPINTWIN_WHICH);
esp_err_t timer_disable_intr(SPINTWIN_WHICH);
esp_err_t timer_isr_callback_add(SPINTWIN_WHICH, timer_isr_t handler, void *argument, int flags);
esp_err_t timer_isr_callback_remove(SPINTWIN_WHICH);
uint64_t timer_group_get_counter_value_in_isr(SPINTWIN_WHICH);
#undef SPINTWIN_WHICH
#define timer_group_intr_enable(group, which) timer_enable_intr(group, (timer_idx_t)((which) == TIMER_INTR_T1))
#define timer_group_intr_disable(group, which) timer_disable_intr(group, (timer_idx_t)((which) == TIMER_INTR_T1))
#define timer_group_set_alarm_value_in_isr timer_set_alarm_value
#define timer_group_enable_alarm_in_isr(group, number) timer_set_alarm(group, number, TIMER_ALARM_EN)
#define timer_group_set_counter_enable_in_isr(group, number, runs) ((runs) ? timer_start : timer_pause)(group, number)

#ifdef __cplusplus
}
#endif
