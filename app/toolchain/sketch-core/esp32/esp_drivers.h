// ESP-IDF's gpio, adc, ledc, spi_master and gptimer drivers.
#pragma once
#include "esp_system.h"

#ifdef __cplusplus
extern "C" {
#endif

#define SPINTWIN_TEN_PINS(T) \
  GPIO_NUM_##T##0, GPIO_NUM_##T##1, GPIO_NUM_##T##2, GPIO_NUM_##T##3, GPIO_NUM_##T##4, GPIO_NUM_##T##5, GPIO_NUM_##T##6, \
      GPIO_NUM_##T##7, GPIO_NUM_##T##8, GPIO_NUM_##T##9
typedef enum {
  GPIO_NUM_NC = -1,
  SPINTWIN_TEN_PINS(), SPINTWIN_TEN_PINS(1), SPINTWIN_TEN_PINS(2), SPINTWIN_TEN_PINS(3), SPINTWIN_TEN_PINS(4),
  GPIO_NUM_MAX,
} gpio_num_t;
typedef enum {
  GPIO_MODE_DISABLE, GPIO_MODE_INPUT, GPIO_MODE_OUTPUT, GPIO_MODE_INPUT_OUTPUT, GPIO_MODE_OUTPUT_OD = 6, GPIO_MODE_INPUT_OUTPUT_OD,
} gpio_mode_t;
typedef enum { GPIO_PULLUP_DISABLE, GPIO_PULLUP_ENABLE } gpio_pullup_t;
typedef enum { GPIO_PULLDOWN_DISABLE, GPIO_PULLDOWN_ENABLE } gpio_pulldown_t;
typedef enum { GPIO_PULLUP_ONLY, GPIO_PULLDOWN_ONLY, GPIO_PULLUP_PULLDOWN, GPIO_FLOATING } gpio_pull_mode_t;
typedef enum {
  GPIO_INTR_DISABLE, GPIO_INTR_POSEDGE, GPIO_INTR_NEGEDGE, GPIO_INTR_ANYEDGE, GPIO_INTR_LOW_LEVEL, GPIO_INTR_HIGH_LEVEL,
} gpio_int_type_t;
typedef enum { GPIO_DRIVE_CAP_0, GPIO_DRIVE_CAP_1, GPIO_DRIVE_CAP_2, GPIO_DRIVE_CAP_3 } gpio_drive_cap_t;
#define GPIO_PIN_INTR_DISABLE GPIO_INTR_DISABLE
#define GPIO_PIN_INTR_POSEDGE GPIO_INTR_POSEDGE
#define GPIO_PIN_INTR_NEGEDGE GPIO_INTR_NEGEDGE
typedef void (*gpio_isr_t)(void *argument);
typedef struct {
  uint64_t pin_bit_mask;
  gpio_mode_t mode;
  gpio_pullup_t pull_up_en;
  gpio_pulldown_t pull_down_en;
  gpio_int_type_t intr_type;
} gpio_config_t;

esp_err_t gpio_config(const gpio_config_t *config);
esp_err_t gpio_set_direction(int pin, gpio_mode_t mode);
esp_err_t gpio_set_pull_mode(int pin, gpio_pull_mode_t pull);
esp_err_t gpio_set_intr_type(int pin, gpio_int_type_t type);
esp_err_t gpio_intr_enable(int pin);
esp_err_t gpio_intr_disable(int pin);
esp_err_t gpio_install_isr_service(int flags);
esp_err_t gpio_isr_handler_add(int pin, gpio_isr_t handler, void *argument);
#define gpio_isr_handler_remove(pin) gpio_isr_handler_add(pin, 0, 0)
#define gpio_pullup_en(pin) gpio_set_pull_mode(pin, GPIO_PULLUP_ONLY)
#define gpio_pulldown_en(pin) gpio_set_pull_mode(pin, GPIO_PULLDOWN_ONLY)
#define gpio_pullup_dis(pin) gpio_set_pull_mode(pin, GPIO_FLOATING)
#define gpio_reset_pin(pin) (gpio_set_direction(pin, GPIO_MODE_INPUT), gpio_pullup_en(pin))
static inline esp_err_t gpio_pulldown_dis(int pin) { return (void)pin, ESP_OK; }
static inline esp_err_t gpio_set_drive_capability(int pin, gpio_drive_cap_t strength) { return (void)pin, (void)strength, ESP_OK; }
// These matter only in sleep.
static inline esp_err_t gpio_hold_en(int pin) { return (void)pin, ESP_OK; }
#define gpio_hold_dis gpio_hold_en
#define gpio_deep_sleep_hold_en() ((void)0)
#define gpio_deep_sleep_hold_dis() ((void)0)
#define gpio_wakeup_enable(pin, level) gpio_hold_en(pin)
#define rtc_gpio_hold_en gpio_hold_en
#define rtc_gpio_hold_dis gpio_hold_en
#define rtc_gpio_isolate gpio_hold_en
#define rtc_gpio_deinit gpio_hold_en
#define rtc_gpio_pullup_en gpio_hold_en
#define rtc_gpio_pullup_dis gpio_hold_en
#define rtc_gpio_pulldown_en gpio_hold_en
#define rtc_gpio_pulldown_dis gpio_hold_en
#define GPIO_IS_VALID_GPIO(pin) ((unsigned)(pin) < SPINTWIN_PIN_COUNT)
#define gpio_pad_select_gpio(pin) ((void)(pin))
#define esp_rom_gpio_pad_select_gpio gpio_pad_select_gpio
static inline esp_err_t gpio_set_level(int pin, uint32_t level) { return spintwin_pin_write(pin, level != 0, 35), ESP_OK; }
static inline int gpio_get_level(int pin) { return spintwin_pin_read(pin, 25); }
// These name the registers, but only to set or read one pin.
#define gpio_ll_set_level(registers, pin, level) spintwin_pin_write(pin, (level) != 0, 12)
#define gpio_ll_get_level(registers, pin) ((int)spintwin_pin_read(pin, 12))

typedef enum {
  ADC1_CHANNEL_0, ADC1_CHANNEL_1, ADC1_CHANNEL_2, ADC1_CHANNEL_3, ADC1_CHANNEL_4, ADC1_CHANNEL_5, ADC1_CHANNEL_6, ADC1_CHANNEL_7,
} adc1_channel_t;
typedef enum { ADC_WIDTH_BIT_12 = 3, ADC_WIDTH_12Bit = 3 } adc_bits_width_t;
typedef enum { ADC_ATTEN_DB_0, ADC_ATTEN_DB_2_5, ADC_ATTEN_DB_6, ADC_ATTEN_DB_11, ADC_ATTEN_DB_12 = 3 } adc_atten_t;
static inline esp_err_t adc1_config_width(adc_bits_width_t bits) { return (void)bits, ESP_OK; }
static inline esp_err_t adc1_config_channel_atten(adc1_channel_t channel, adc_atten_t range) { return (void)channel, (void)range, ESP_OK; }
int adc1_get_raw(adc1_channel_t channel);

typedef enum { LEDC_HIGH_SPEED_MODE, LEDC_LOW_SPEED_MODE } ledc_mode_t;
typedef enum { LEDC_TIMER_0, LEDC_TIMER_1, LEDC_TIMER_2, LEDC_TIMER_3 } ledc_timer_t;
typedef enum {
  LEDC_CHANNEL_0, LEDC_CHANNEL_1, LEDC_CHANNEL_2, LEDC_CHANNEL_3, LEDC_CHANNEL_4, LEDC_CHANNEL_5, LEDC_CHANNEL_6, LEDC_CHANNEL_7,
} ledc_channel_t;
typedef enum {
  LEDC_TIMER_1_BIT = 1, LEDC_TIMER_2_BIT, LEDC_TIMER_3_BIT, LEDC_TIMER_4_BIT, LEDC_TIMER_5_BIT, LEDC_TIMER_6_BIT,
  LEDC_TIMER_7_BIT, LEDC_TIMER_8_BIT, LEDC_TIMER_9_BIT, LEDC_TIMER_10_BIT, LEDC_TIMER_11_BIT,
  LEDC_TIMER_12_BIT, LEDC_TIMER_13_BIT, LEDC_TIMER_14_BIT, LEDC_TIMER_15_BIT, LEDC_TIMER_16_BIT,
} ledc_timer_bit_t;
enum { LEDC_AUTO_CLK, LEDC_USE_APB_CLK, LEDC_INTR_DISABLE = 0 };
typedef struct {
  ledc_mode_t speed_mode;
  ledc_timer_bit_t duty_resolution;
  ledc_timer_t timer_num;
  uint32_t freq_hz;
  int clk_cfg;
} ledc_timer_config_t;
typedef struct {
  int gpio_num;
  ledc_mode_t speed_mode;
  ledc_channel_t channel;
  int intr_type;
  ledc_timer_t timer_sel;
  uint32_t duty;
  int hpoint;
} ledc_channel_config_t;
esp_err_t ledc_timer_config(const ledc_timer_config_t *config);
esp_err_t ledc_channel_config(const ledc_channel_config_t *config);
esp_err_t ledc_set_duty(ledc_mode_t mode, ledc_channel_t channel, uint32_t duty);
esp_err_t ledc_update_duty(ledc_mode_t mode, ledc_channel_t channel);

typedef enum { SPI1_HOST, SPI2_HOST, SPI3_HOST, SPI_HOST_MAX } spi_host_device_t;
#define HSPI_HOST SPI2_HOST
#define FSPI_HOST SPI2_HOST
#define VSPI_HOST SPI3_HOST
enum { SPI_DMA_DISABLED, SPI_DMA_CH1, SPI_DMA_CH2, SPI_DMA_CH_AUTO };
enum {
  SPICOMMON_BUSFLAG_MASTER = 1, SPICOMMON_BUSFLAG_IOMUX_PINS = 2, SPICOMMON_BUSFLAG_GPIO_PINS = 4, SPICOMMON_BUSFLAG_SCLK = 8,
  SPICOMMON_BUSFLAG_MISO = 16, SPICOMMON_BUSFLAG_MOSI = 32,
};
enum {
  SPI_DEVICE_TXBIT_LSBFIRST = 1, SPI_DEVICE_BIT_LSBFIRST = 3, SPI_DEVICE_3WIRE = 4, SPI_DEVICE_POSITIVE_CS = 8,
  SPI_DEVICE_HALFDUPLEX = 16, SPI_DEVICE_NO_DUMMY = 64, SPI_DEVICE_NO_RETURN_RESULT = 256,
};
enum { SPI_TRANS_MODE_DIO = 1, SPI_TRANS_MODE_QIO = 2, SPI_TRANS_USE_RXDATA = 4, SPI_TRANS_USE_TXDATA = 8 };
#define SPI_CLK_SRC_DEFAULT 0
#define SPI_MAX_DMA_LEN 4092
#define SPI_SWAP_DATA_TX(data, bits) __builtin_bswap32((uint32_t)(data) << (32 - (bits)))
#define SPI_MASTER_FREQ_8M (APB_CLK_FREQ / 10)
#define SPI_MASTER_FREQ_9M (APB_CLK_FREQ / 9)
#define SPI_MASTER_FREQ_10M (APB_CLK_FREQ / 8)
#define SPI_MASTER_FREQ_11M (APB_CLK_FREQ / 7)
#define SPI_MASTER_FREQ_13M (APB_CLK_FREQ / 6)
#define SPI_MASTER_FREQ_16M (APB_CLK_FREQ / 5)
#define SPI_MASTER_FREQ_20M (APB_CLK_FREQ / 4)
#define SPI_MASTER_FREQ_26M (APB_CLK_FREQ / 3)
#define SPI_MASTER_FREQ_40M (APB_CLK_FREQ / 2)
#define SPI_MASTER_FREQ_80M APB_CLK_FREQ

typedef struct {
  union { int mosi_io_num, data0_io_num; };
  union { int miso_io_num, data1_io_num; };
  int sclk_io_num;
  union { int quadwp_io_num, data2_io_num; };
  union { int quadhd_io_num, data3_io_num; };
  int data4_io_num, data5_io_num, data6_io_num, data7_io_num, max_transfer_sz;
  uint32_t flags;
  int isr_cpu_id, intr_flags;
} spi_bus_config_t;
typedef struct spi_transaction_t {
  uint32_t flags;
  uint16_t cmd;
  uint64_t addr;
  size_t length, rxlength;
  void *user;
  union { const void *tx_buffer; uint8_t tx_data[4]; };
  union { void *rx_buffer; uint8_t rx_data[4]; };
} spi_transaction_t;
typedef void (*transaction_cb_t)(spi_transaction_t *transaction);
typedef struct {
  uint8_t command_bits, address_bits, dummy_bits, mode;
  int clock_source;
  uint16_t duty_cycle_pos, cs_ena_pretrans;
  uint8_t cs_ena_posttrans;
  int clock_speed_hz, input_delay_ns, spics_io_num;
  uint32_t flags;
  int queue_size;
  transaction_cb_t pre_cb, post_cb;
} spi_device_interface_config_t;
typedef struct spintwin_spi_device *spi_device_handle_t;

esp_err_t spi_bus_initialize(spi_host_device_t host, const spi_bus_config_t *config, int dma);
esp_err_t spi_bus_free(spi_host_device_t host);
esp_err_t spi_bus_add_device(spi_host_device_t host, const spi_device_interface_config_t *config, spi_device_handle_t *made);
esp_err_t spi_bus_remove_device(spi_device_handle_t device);
esp_err_t spi_device_queue_trans(spi_device_handle_t device, spi_transaction_t *transaction, TickType_t ticks);
esp_err_t spi_device_get_trans_result(spi_device_handle_t device, spi_transaction_t **done, TickType_t ticks);
esp_err_t spi_device_transmit(spi_device_handle_t device, spi_transaction_t *transaction);
esp_err_t spi_device_polling_start(spi_device_handle_t device, spi_transaction_t *transaction, TickType_t ticks);
esp_err_t spi_device_polling_end(spi_device_handle_t device, TickType_t ticks);
esp_err_t spi_device_polling_transmit(spi_device_handle_t device, spi_transaction_t *transaction);
esp_err_t spi_device_get_actual_freq(spi_device_handle_t device, int *khz);
static inline int spi_get_actual_clock(int busHz, int hz, int duty) { return (void)busHz, (void)duty, spintwin_spi_clock(hz); }
static inline esp_err_t spi_device_acquire_bus(spi_device_handle_t device, TickType_t ticks) { return (void)device, (void)ticks, ESP_OK; }
static inline void spi_device_release_bus(spi_device_handle_t device) { (void)device; }

typedef struct hw_timer_s hw_timer_t, *gptimer_handle_t;
typedef enum { GPTIMER_CLK_SRC_DEFAULT, GPTIMER_CLK_SRC_APB } gptimer_clock_source_t;
typedef enum { GPTIMER_COUNT_UP = 1 } gptimer_count_direction_t;
typedef struct {
  gptimer_clock_source_t clk_src;
  gptimer_count_direction_t direction;
  uint32_t resolution_hz;
  int intr_priority;
  struct { uint32_t intr_shared : 1; } flags;
} gptimer_config_t;
typedef struct {
  uint64_t alarm_count, reload_count;
  struct { uint32_t auto_reload_on_alarm : 1; } flags;
} gptimer_alarm_config_t;
typedef struct {
  uint64_t count_value, alarm_value;
} gptimer_alarm_event_data_t;
typedef bool (*gptimer_alarm_cb_t)(gptimer_handle_t timer, const gptimer_alarm_event_data_t *event, void *context);
typedef struct {
  gptimer_alarm_cb_t on_alarm;
} gptimer_event_callbacks_t;

esp_err_t gptimer_new_timer(const gptimer_config_t *config, gptimer_handle_t *made);
esp_err_t gptimer_del_timer(gptimer_handle_t timer);
esp_err_t gptimer_register_event_callbacks(gptimer_handle_t timer, const gptimer_event_callbacks_t *callbacks, void *context);
esp_err_t gptimer_set_alarm_action(gptimer_handle_t timer, const gptimer_alarm_config_t *alarm);
esp_err_t gptimer_set_raw_count(gptimer_handle_t timer, uint64_t count);
esp_err_t gptimer_get_raw_count(gptimer_handle_t timer, uint64_t *count);
esp_err_t gptimer_start(gptimer_handle_t timer);
esp_err_t gptimer_stop(gptimer_handle_t timer);
static inline esp_err_t gptimer_enable(gptimer_handle_t timer) { return timer ? ESP_OK : ESP_ERR_INVALID_ARG; }
#define gptimer_disable gptimer_enable

#ifdef __cplusplus
}
#endif
