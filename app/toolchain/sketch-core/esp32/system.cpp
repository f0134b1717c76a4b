#include <spintwin_rtos.h>

extern "C" size_t spintwin_free_bytes(bool isExternal);

uint32_t spintwin_brown_out_register;

const char *esp_err_to_name(esp_err_t error) {
  static const char *const NAMES[] = {"ESP_ERR_NO_MEM",    "ESP_ERR_INVALID_ARG",   "ESP_ERR_INVALID_STATE", "ESP_ERR_INVALID_SIZE",
                                      "ESP_ERR_NOT_FOUND", "ESP_ERR_NOT_SUPPORTED", "ESP_ERR_TIMEOUT"};
  if (error >= ESP_ERR_NO_MEM && error <= ESP_ERR_TIMEOUT) return NAMES[error - ESP_ERR_NO_MEM];
  return error == ESP_OK ? "ESP_OK" : "ESP_FAIL";
}

void spintwin_check_error(esp_err_t error) {
  static char problem[64] = "ESP_ERROR_CHECK gets ";
  if (error != ESP_OK) spintwin_fail(strcat(problem, esp_err_to_name(error)), "A real chip restarts here.");
}

void spintwin_log(int level, const char *tag, const char *format, ...) {
  va_list values;
  va_start(values, format);
  Serial.printf("[%6lu][%c][%s] ", millis(), "NEWIDV"[level], tag);
  Serial.vprintf(format, values);
  Serial.println();
  va_end(values);
}

int ets_printf(const char *format, ...) {
  va_list values;
  va_start(values, format);
  int count = Serial.vprintf(format, values);
  va_end(values);
  return count;
}

void *heap_caps_malloc(size_t bytes, uint32_t caps) {
  spintwin_spend(400);
#ifndef BOARD_HAS_PSRAM
  if (caps & MALLOC_CAP_SPIRAM) spintwin_assumed("The board is taken to have 8 MB of PSRAM, as fast as the chip's own RAM.");
#endif
  return spintwin_allocate(bytes, caps & MALLOC_CAP_SPIRAM);
}

void *heap_caps_calloc(size_t count, size_t each, uint32_t caps) {
  size_t bytes = min((uint64_t)count * each, (uint64_t)SIZE_MAX);
  void *block = heap_caps_malloc(bytes, caps);
  return block ? memset(block, 0, bytes) : nullptr;
}

size_t heap_caps_get_free_size(uint32_t caps) { return spintwin_free_bytes(caps & MALLOC_CAP_SPIRAM); }
void ets_delay_us(uint32_t us) { delayMicroseconds(us); }
uint32_t esp_cpu_get_cycle_count() { return spintwin_spend(2), (uint64_t)(spintwin_now_us() * (F_CPU / 1e6)); }
esp_err_t spintwin_watchdog() { return spintwin_not_modelled("The watchdog never bites."), ESP_OK; }

void esp_deep_sleep_start() {
  spintwin_not_modelled("The chip goes into deep sleep, and nothing wakes it here. Its other core runs on.");
  spintwin_mask(true);
  spintwin_spin_until(SPINTWIN_FOREVER);
}

bool setCpuFrequencyMhz(uint32_t mhz) {
  if (mhz != getCpuFrequencyMhz()) spintwin_not_modelled("setCpuFrequencyMhz() changes nothing. Set chip.clock to that frequency.");
  return true;
}

namespace {
struct Pwm {
  uint8_t channel, bits;
  bool isAttached, isByPin;
} pwms[GPIO_NUM_MAX];
uint8_t channelBits[16];

void writePwm(int pin, uint32_t duty) {
  spintwin_spend(600);
  int bits = pwms[pin].isByPin ? pwms[pin].bits : channelBits[pwms[pin].channel & 15];
  spintwin_pin_pwm(pin, (double)duty / max((1u << (bits ? bits : 8)) - 1, 1u));
}
}  // namespace

uint32_t ledcSetup(uint8_t channel, uint32_t hz, uint8_t bits) { return channelBits[channel & 15] = bits, hz; }
void ledcAttachPin(uint8_t pin, uint8_t channel) {
  if (pin < GPIO_NUM_MAX) pwms[pin] = {channel, 0, true, false};
}
bool ledcAttachChannel(uint8_t pin, uint32_t, uint8_t bits, int channel) {
  return pin < GPIO_NUM_MAX && (pwms[pin] = {(uint8_t)channel, bits, true, true}).isAttached;
}

bool ledcWriteChannel(uint8_t channel, uint32_t duty) {
  for (int pin = 0; pin < GPIO_NUM_MAX; pin++)
    if (pwms[pin].isAttached && pwms[pin].channel == channel) writePwm(pin, duty);
  return true;
}

bool ledcWrite(uint8_t channelOrPin, uint32_t duty) {
  if (channelOrPin >= GPIO_NUM_MAX || !pwms[channelOrPin].isByPin) return ledcWriteChannel(channelOrPin, duty);
  return writePwm(channelOrPin, duty), true;
}

namespace {
uint8_t timerBits[4];
uint32_t nextDuties[8];
}  // namespace

esp_err_t ledc_timer_config(const ledc_timer_config_t *config) { return timerBits[config->timer_num & 3] = config->duty_resolution, ESP_OK; }
esp_err_t ledc_set_duty(ledc_mode_t, ledc_channel_t channel, uint32_t duty) { return nextDuties[channel & 7] = duty, ESP_OK; }
esp_err_t ledc_update_duty(ledc_mode_t, ledc_channel_t channel) { return ledcWriteChannel(channel, nextDuties[channel & 7]), ESP_OK; }

esp_err_t ledc_channel_config(const ledc_channel_config_t *config) {
  ledcSetup(config->channel, 0, timerBits[config->timer_sel & 3]);
  ledcAttachPin(config->gpio_num, config->channel);
  return ledcWriteChannel(config->channel, config->duty), ESP_OK;
}

namespace {
struct Gpio {
  bool isOutput, isPulledUp, isMuted;
  gpio_int_type_t type;
} gpios[GPIO_NUM_MAX];
int gpioLevel = 1;

template <class Change>
esp_err_t changeGpio(int pin, bool isMode, Change change) {
  if (pin < 0 || pin >= GPIO_NUM_MAX) return ESP_ERR_INVALID_ARG;
  Gpio &gpio = gpios[pin];
  change(gpio);
  spintwin_spend(100);
  if (isMode) spintwin_pin_mode(pin, gpio.isOutput ? SPINTWIN_OUTPUT : gpio.isPulledUp ? SPINTWIN_PULL_UP : SPINTWIN_INPUT);
  // The driver's types are numbered as Arduino's modes are.
  else spintwin_irq_watch_pin(spintwin_irq_of_pin(pin), pin, gpio.isMuted ? 0 : spintwin_pin_events(gpio.type));
  return ESP_OK;
}
}  // namespace

esp_err_t gpio_set_direction(int pin, gpio_mode_t mode) {
  return changeGpio(pin, true, [=](Gpio &gpio) { gpio.isOutput = mode & GPIO_MODE_OUTPUT; });
}
esp_err_t gpio_set_pull_mode(int pin, gpio_pull_mode_t pull) {
  return changeGpio(pin, true, [=](Gpio &gpio) { gpio.isPulledUp = pull == GPIO_PULLUP_ONLY; });
}
esp_err_t gpio_set_intr_type(int pin, gpio_int_type_t type) {
  return changeGpio(pin, false, [=](Gpio &gpio) { gpio.type = type; });
}
esp_err_t gpio_intr_enable(int pin) {
  return changeGpio(pin, false, [](Gpio &gpio) { gpio.isMuted = false; });
}
esp_err_t gpio_intr_disable(int pin) {
  return changeGpio(pin, false, [](Gpio &gpio) { gpio.isMuted = true; });
}

esp_err_t gpio_config(const gpio_config_t *config) {
  for (int pin = 0; pin < GPIO_NUM_MAX; pin++) {
    if (!(config->pin_bit_mask >> pin & 1)) continue;
    gpios[pin].isPulledUp = config->pull_up_en == GPIO_PULLUP_ENABLE;
    gpio_set_direction(pin, config->mode);
    if (config->intr_type != gpios[pin].type) gpio_set_intr_type(pin, config->intr_type);
  }
  return ESP_OK;
}

esp_err_t gpio_install_isr_service(int flags) {
  gpioLevel = SPINTWIN_LEVEL_OF(flags);
  return ESP_OK;
}

esp_err_t gpio_isr_handler_add(int pin, gpio_isr_t handler, void *argument) {
  if (pin < 0 || pin >= GPIO_NUM_MAX) return ESP_ERR_INVALID_ARG;
  spintwin_irq_priority(spintwin_irq_of_pin(pin), SPINTWIN_LEVEL_PRIORITY(gpioLevel));
  spintwin_irq_attach(spintwin_irq_of_pin(pin), (void *)handler, argument, (void *)handler);
  return gpio_intr_enable(pin);
}

int adc1_get_raw(adc1_channel_t channel) {
#ifdef CONFIG_IDF_TARGET_ESP32
  const int pin = 32 + (channel + 4) % 8;
#else
  const int pin = A0 + channel;
#endif
  return analogRead(pin), 4095 * spintwin_pin_measure(pin);
}
