// ESP-IDF: errors, logging, memory, the system and esp_timer.
#pragma once
#include <FreeRTOS.h>
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef __cplusplus
extern "C" {
#endif

#define IRAM_ATTR
#define DRAM_ATTR
#define DMA_ATTR
#define WORD_ALIGNED_ATTR
#define RTC_DATA_ATTR
#define RTC_NOINIT_ATTR
#define RTC_IRAM_ATTR
#define RTC_FAST_ATTR
#define ICACHE_RODATA_ATTR
#define NOINLINE_ATTR __attribute__((noinline))
#define DRAM_STR(text) (text)
#define EXT_RAM_ATTR SPINTWIN_EXTERNAL
#define EXT_RAM_BSS_ATTR SPINTWIN_EXTERNAL
#define ICACHE_RAM_ATTR
#define ICACHE_FLASH_ATTR
#define ARDUINO_ISR_ATTR
#define FORCE_INLINE_ATTR static inline
#define BIT(place) (1UL << (place))
#define BIT64(place) (1ULL << (place))
enum { BIT0 = 1, BIT1 = 2, BIT2 = 4, BIT3 = 8, BIT4 = 16, BIT5 = 32, BIT6 = 64, BIT7 = 128 };
#define APB_CLK_FREQ 80000000
#define CONFIG_FREERTOS_HZ 1000

#define ESP_IDF_VERSION_VAL(major, minor, patch) ((major) << 16 | (minor) << 8 | (patch))
#define ESP_IDF_VERSION_MINOR 1
#define ESP_IDF_VERSION_PATCH 4
#define ESP_IDF_VERSION ESP_IDF_VERSION_VAL(ESP_IDF_VERSION_MAJOR, ESP_IDF_VERSION_MINOR, ESP_IDF_VERSION_PATCH)

typedef int esp_err_t;
#define ESP_OK 0
#define ESP_FAIL -1
#define ESP_ERR_NO_MEM 0x101
#define ESP_ERR_INVALID_ARG 0x102
#define ESP_ERR_INVALID_STATE 0x103
#define ESP_ERR_INVALID_SIZE 0x104
#define ESP_ERR_NOT_FOUND 0x105
#define ESP_ERR_NOT_SUPPORTED 0x106
#define ESP_ERR_TIMEOUT 0x107
const char *esp_err_to_name(esp_err_t error);
void spintwin_check_error(esp_err_t error);
#define ESP_ERROR_CHECK(result) spintwin_check_error(result)
#define ESP_ERROR_CHECK_WITHOUT_ABORT(result) ((void)(result))

#define ESP_RETURN_ON_ERROR(result, ...)          \
  do {                                            \
    esp_err_t spintwin_error = (result);          \
    if (spintwin_error) return spintwin_error;    \
  } while (0)

#define ESP_RETURN_ON_FALSE(condition, error, ...) \
  do {                                             \
    if (!(condition)) return error;                \
  } while (0)

// Arduino sets the level when it compiles.
#ifndef CORE_DEBUG_LEVEL
#define CORE_DEBUG_LEVEL 0
#endif
#define ARDUHAL_LOG_LEVEL CORE_DEBUG_LEVEL
#define ARDUHAL_LOG_LEVEL_NONE 0
#define ARDUHAL_LOG_LEVEL_ERROR 1
#define ARDUHAL_LOG_LEVEL_WARN 2
#define ARDUHAL_LOG_LEVEL_INFO 3
#define ARDUHAL_LOG_LEVEL_DEBUG 4
#define ARDUHAL_LOG_LEVEL_VERBOSE 5
typedef enum { ESP_LOG_NONE, ESP_LOG_ERROR, ESP_LOG_WARN, ESP_LOG_INFO, ESP_LOG_DEBUG, ESP_LOG_VERBOSE } esp_log_level_t;
void spintwin_log(int level, const char *tag, const char *format, ...);
int ets_printf(const char *format, ...);
#define ESP_LOG_LEVEL(level, tag, ...) ((level) <= CORE_DEBUG_LEVEL ? spintwin_log(level, tag, __VA_ARGS__) : (void)0)
#define ESP_LOG_LEVEL_LOCAL ESP_LOG_LEVEL
#define ESP_LOGE(...) ESP_LOG_LEVEL(1, __VA_ARGS__)
#define ESP_LOGW(...) ESP_LOG_LEVEL(2, __VA_ARGS__)
#define ESP_LOGI(...) ESP_LOG_LEVEL(3, __VA_ARGS__)
#define ESP_LOGD(...) ESP_LOG_LEVEL(4, __VA_ARGS__)
#define ESP_LOGV(...) ESP_LOG_LEVEL(5, __VA_ARGS__)
#define ESP_EARLY_LOGE ESP_LOGE
#define ESP_EARLY_LOGW ESP_LOGW
#define ESP_EARLY_LOGI ESP_LOGI
#define ESP_DRAM_LOGE ESP_LOGE
#define ESP_DRAM_LOGI ESP_LOGI
#define log_e(...) ESP_LOGE(__func__, __VA_ARGS__)
#define log_w(...) ESP_LOGW(__func__, __VA_ARGS__)
#define log_i(...) ESP_LOGI(__func__, __VA_ARGS__)
#define log_d(...) ESP_LOGD(__func__, __VA_ARGS__)
#define log_v(...) ESP_LOGV(__func__, __VA_ARGS__)
#define log_printf ets_printf
#define esp_rom_printf ets_printf
#define esp_log_level_set(tag, level) ((void)(tag), (void)(level))
#define esp_log_level_get(tag) ((void)(tag), (esp_log_level_t)CORE_DEBUG_LEVEL)
#define esp_log_timestamp() xTaskGetTickCount()

#define MALLOC_CAP_EXEC 1
#define MALLOC_CAP_32BIT 2
#define MALLOC_CAP_8BIT 4
#define MALLOC_CAP_DMA 8
#define MALLOC_CAP_SPIRAM 1024
#define MALLOC_CAP_INTERNAL 2048
#define MALLOC_CAP_DEFAULT 4096
void *heap_caps_malloc(size_t bytes, uint32_t caps);
void *heap_caps_calloc(size_t count, size_t each, uint32_t caps);
size_t heap_caps_get_free_size(uint32_t caps);
#define heap_caps_aligned_alloc(alignment, bytes, caps) heap_caps_malloc(bytes, caps)
#define heap_caps_realloc(block, bytes, caps) realloc(block, bytes)
#define heap_caps_free free
#define heap_caps_get_total_size(caps) ((caps) & MALLOC_CAP_SPIRAM ? (size_t)8 << 20 : spintwin_heap_bytes())
#define heap_caps_get_largest_free_block heap_caps_get_free_size
#define heap_caps_get_minimum_free_size heap_caps_get_free_size
#define esp_get_free_heap_size() ((uint32_t)heap_caps_get_free_size(0))
#define esp_get_minimum_free_heap_size esp_get_free_heap_size
#define xPortGetFreeHeapSize esp_get_free_heap_size

typedef enum {
  ESP_RST_UNKNOWN, ESP_RST_POWERON, ESP_RST_EXT, ESP_RST_SW, ESP_RST_PANIC, ESP_RST_INT_WDT, ESP_RST_TASK_WDT,
  ESP_RST_WDT, ESP_RST_DEEPSLEEP, ESP_RST_BROWNOUT, ESP_RST_SDIO,
} esp_reset_reason_t;
#define esp_reset_reason() ESP_RST_POWERON
#define esp_restart spintwin_restart
#define esp_random spintwin_random
static inline void esp_fill_random(void *bytes, size_t count) {
  while (count) ((uint8_t *)bytes)[--count] = spintwin_random();
}
#define esp_bt_controller_disable() ESP_OK
#define esp_get_idf_version() "spintwin"
void ets_delay_us(uint32_t us);
#define esp_rom_delay_us ets_delay_us
uint32_t esp_cpu_get_cycle_count(void);
#define xthal_get_ccount esp_cpu_get_cycle_count
#define XTHAL_GET_CCOUNT esp_cpu_get_cycle_count
#define cpu_hal_get_cycle_count esp_cpu_get_cycle_count
#define esp_cpu_get_ccount esp_cpu_get_cycle_count
#define esp_clk_cpu_freq() ((int)F_CPU)
#define ets_get_cpu_frequency() ((uint32_t)(F_CPU / 1000000))

#define esp_cpu_get_core_id spintwin_core

typedef enum {
  ESP_SLEEP_WAKEUP_UNDEFINED, ESP_SLEEP_WAKEUP_ALL, ESP_SLEEP_WAKEUP_EXT0, ESP_SLEEP_WAKEUP_EXT1, ESP_SLEEP_WAKEUP_TIMER,
} esp_sleep_wakeup_cause_t;
#define esp_sleep_get_wakeup_cause() ESP_SLEEP_WAKEUP_UNDEFINED
#define esp_sleep_enable_timer_wakeup(...) spintwin_sleep_source()
#define esp_sleep_enable_ext0_wakeup(...) spintwin_sleep_source()
#define esp_sleep_enable_ext1_wakeup(...) spintwin_sleep_source()
static inline esp_err_t spintwin_sleep_source(void) { return ESP_OK; }
void esp_deep_sleep_start(void);
#define esp_deep_sleep(us) esp_deep_sleep_start()

esp_err_t spintwin_watchdog(void);
typedef struct {
  uint32_t timeout_ms, idle_core_mask;
  bool trigger_panic;
} esp_task_wdt_config_t;
#define esp_task_wdt_init(...) spintwin_watchdog()
#define esp_task_wdt_reconfigure(...) spintwin_watchdog()
#define esp_task_wdt_deinit() spintwin_watchdog()
#define esp_task_wdt_add(task) spintwin_watchdog()
#define esp_task_wdt_delete(task) spintwin_watchdog()
#define esp_task_wdt_reset() spintwin_watchdog()
#define rtc_wdt_protect_off() ((void)0)
#define rtc_wdt_disable() ((void)0)

// Many sketches turn the brown-out detector off. Any other register is refused where it is reached.
extern uint32_t spintwin_brown_out_register;
#define RTC_CNTL_BROWN_OUT_REG ((uintptr_t)&spintwin_brown_out_register)
#define WRITE_PERI_REG(address, value) (*(volatile uint32_t *)(address) = (value))
#define READ_PERI_REG(address) (*(volatile uint32_t *)(address))

typedef struct spintwin_esp_timer *esp_timer_handle_t;
typedef void (*esp_timer_cb_t)(void *argument);
typedef enum { ESP_TIMER_TASK, ESP_TIMER_ISR } esp_timer_dispatch_t;
typedef struct {
  esp_timer_cb_t callback;
  void *arg;
  esp_timer_dispatch_t dispatch_method;
  const char *name;
  bool skip_unhandled_events;
} esp_timer_create_args_t;
static inline int64_t esp_timer_get_time(void) { return spintwin_read_clock(1, SPINTWIN_MICROS_CYCLES); }
esp_err_t esp_timer_create(const esp_timer_create_args_t *args, esp_timer_handle_t *made);
esp_err_t esp_timer_start_once(esp_timer_handle_t timer, uint64_t us);
esp_err_t esp_timer_start_periodic(esp_timer_handle_t timer, uint64_t us);
esp_err_t esp_timer_restart(esp_timer_handle_t timer, uint64_t us);
esp_err_t esp_timer_stop(esp_timer_handle_t timer);
esp_err_t esp_timer_delete(esp_timer_handle_t timer);
bool esp_timer_is_active(esp_timer_handle_t timer);
#define esp_timer_init() ESP_OK
#define esp_timer_isr_dispatch_need_yield spintwin_yield

#define ESP_INTR_FLAG_LEVEL1 2
#define ESP_INTR_FLAG_LEVEL2 4
#define ESP_INTR_FLAG_LEVEL3 8
#define ESP_INTR_FLAG_LOWMED 14
#define ESP_INTR_FLAG_LEVEL4 16
#define ESP_INTR_FLAG_LEVEL5 32
#define ESP_INTR_FLAG_LEVEL6 64
#define ESP_INTR_FLAG_SHARED 256
#define ESP_INTR_FLAG_EDGE 512
#define ESP_INTR_FLAG_IRAM 1024
typedef void *intr_handle_t;
#define SPINTWIN_LEVEL_OF(flags) ((flags) & ESP_INTR_FLAG_LOWMED ? __builtin_ctz((flags) & ESP_INTR_FLAG_LOWMED) : 1)
// Levels run the other way from priorities.
#define SPINTWIN_LEVEL_PRIORITY(level) (129 - (level))

#ifdef __cplusplus
}
#endif
