// Arduino for the ESP32, with the timer and PWM calls of versions 2 and 3 side by side.
#pragma once
#include "esp_drivers.h"

#define ESP_ARDUINO_VERSION_VAL ESP_IDF_VERSION_VAL
#define ESP_ARDUINO_VERSION_MINOR 0
#define ESP_ARDUINO_VERSION_PATCH 7
#define ESP_ARDUINO_VERSION ESP_ARDUINO_VERSION_VAL(ESP_ARDUINO_VERSION_MAJOR, ESP_ARDUINO_VERSION_MINOR, ESP_ARDUINO_VERSION_PATCH)
#ifndef ARDUINO_BOARD
#define ARDUINO_BOARD "ESP32"
#endif
#define ARDUINO_RUNNING_CORE (SPINTWIN_CORES - 1)
#define CONFIG_ARDUINO_RUNNING_CORE ARDUINO_RUNNING_CORE
#define SPINTWIN_PIN_PRIORITY(pin) SPINTWIN_LEVEL_PRIORITY(1)
#define ANALOG INPUT
#define SET_LOOP_TASK_STACK_SIZE(bytes) \
  size_t getArduinoLoopTaskStackSize() { return bytes; }
#define NOP() spintwin_spend(1)
#define _min(a, b) ((a) < (b) ? (a) : (b))
#define _max(a, b) ((a) > (b) ? (a) : (b))
#ifdef CONFIG_IDF_TARGET_ESP32
#define FSPI 1
#define HSPI 2
#define VSPI 3
#else
#define FSPI 0
#define HSPI 1
#endif

#define ps_malloc(bytes) heap_caps_malloc(bytes, MALLOC_CAP_SPIRAM)
#define ps_calloc(count, each) heap_caps_calloc(count, each, MALLOC_CAP_SPIRAM)
#define ps_realloc realloc

#ifdef __cplusplus
#include <map>
#include <memory>
#include <vector>

hw_timer_t *timerBegin(uint32_t hz);
hw_timer_t *timerBegin(uint8_t number, uint16_t divider, bool countsUp);
void timerEnd(hw_timer_t *timer);
void timerAttachInterrupt(hw_timer_t *timer, void (*handler)(), bool = true);
void timerAttachInterruptArg(hw_timer_t *timer, void (*handler)(void *), void *argument);
// For ESP-IDF's older driver. The lane takes its name from `named`.
void spintwin_attach_timer(hw_timer_t *timer, int flags, void (*handler)(void *), void *argument, const void *named);
void timerDetachInterrupt(hw_timer_t *timer);
void timerAlarm(hw_timer_t *timer, uint64_t count, bool reloads, uint64_t reloadCount);
void timerAlarmWrite(hw_timer_t *timer, uint64_t count, bool reloads);
void timerAlarmEnable(hw_timer_t *timer);
void timerAlarmDisable(hw_timer_t *timer);
bool timerAlarmEnabled(hw_timer_t *timer);
uint64_t timerAlarmRead(hw_timer_t *timer);
void timerSetAutoReload(hw_timer_t *timer, bool reloads);
void timerSetDivider(hw_timer_t *timer, uint16_t divider);
bool timerStarted(hw_timer_t *timer);
uint32_t timerGetFrequency(hw_timer_t *timer);
uint64_t timerRead(hw_timer_t *timer);
inline void timerStart(hw_timer_t *timer) { gptimer_start(timer); }
inline void timerStop(hw_timer_t *timer) { gptimer_stop(timer); }
inline void timerWrite(hw_timer_t *timer, uint64_t count) { gptimer_set_raw_count(timer, count); }
inline void timerRestart(hw_timer_t *timer) { timerWrite(timer, 0); }
inline double timerReadSeconds(hw_timer_t *timer) { return (double)timerRead(timer) / timerGetFrequency(timer); }
inline uint64_t timerReadMicros(hw_timer_t *timer) { return 1e6 * timerRead(timer) / timerGetFrequency(timer); }
inline uint64_t timerReadMillis(hw_timer_t *timer) { return timerReadMicros(timer) / 1000; }
inline uint16_t timerGetDivider(hw_timer_t *timer) { return APB_CLK_FREQ / timerGetFrequency(timer); }
#define timerReadMilis timerReadMillis

uint32_t ledcSetup(uint8_t channel, uint32_t hz, uint8_t bits);
void ledcAttachPin(uint8_t pin, uint8_t channel);
bool ledcAttachChannel(uint8_t pin, uint32_t hz, uint8_t bits, int channel);
inline bool ledcAttach(uint8_t pin, uint32_t hz, uint8_t bits) { return ledcAttachChannel(pin, hz, bits, -1); }
// It takes a channel after ledcAttachPin, and a pin after ledcAttach.
bool ledcWrite(uint8_t channelOrPin, uint32_t duty);
bool ledcWriteChannel(uint8_t channel, uint32_t duty);
inline bool ledcDetach(uint8_t pin) { return spintwin_pin_pwm(pin, 0), true; }
#define ledcDetachPin ledcDetach
inline uint32_t ledcWriteTone(uint8_t pin, uint32_t hz) { return tone(pin, hz), hz; }

enum adc_attenuation_t { ADC_0db, ADC_2_5db, ADC_6db, ADC_11db };
inline void analogSetAttenuation(adc_attenuation_t) {}
inline void analogSetPinAttenuation(int, adc_attenuation_t) {}
inline void analogSetClockDiv(int) {}
inline bool adcAttachPin(int) { return true; }
inline void analogSetWidth(int bits) { analogReadResolution(bits); }
inline uint32_t analogReadMilliVolts(int pin) { return analogRead(pin), 3300 * spintwin_pin_measure(pin); }
inline void dacWrite(int, uint8_t) { spintwin_not_modelled("dacWrite() moves no pin."); }
inline uint16_t touchRead(int) { return spintwin_not_modelled("Nothing touches the touch pins."), 80; }
#define touchSleepWakeUpEnable(...) ((void)0)
inline void neopixelWrite(int, uint8_t, uint8_t, uint8_t) { spintwin_not_modelled("The board's own RGB LED is not shown."); }
#define rgbLedWrite neopixelWrite
inline float temperatureRead() { return spintwin_not_modelled("The chip's temperature reads 45 °C."), 45; }

bool setCpuFrequencyMhz(uint32_t mhz);
inline uint32_t getCpuFrequencyMhz() { return F_CPU / 1000000; }
inline uint32_t getApbFrequency() { return APB_CLK_FREQ; }
inline uint32_t getXtalFrequencyMhz() { return 40; }
inline bool psramFound() { return true; }
inline bool psramInit() { return true; }
inline bool btStop() { return true; }
inline bool disableCore0WDT() { return true; }
inline bool disableCore1WDT() { return true; }
inline void enableCore0WDT() {}
inline void enableCore1WDT() {}
inline void enableLoopWDT() {}
inline void disableLoopWDT() {}
inline void feedLoopWDT() {}

struct EspClass {
  void restart() { esp_restart(); }
  uint32_t getCycleCount() { return esp_cpu_get_cycle_count(); }
  uint32_t getCpuFreqMHz() { return getCpuFrequencyMhz(); }
  uint32_t getHeapSize() { return spintwin_heap_bytes(); }
  uint32_t getFreeHeap() { return esp_get_free_heap_size(); }
  uint32_t getMinFreeHeap() { return getFreeHeap(); }
  uint32_t getMaxAllocHeap() { return getFreeHeap(); }
  uint32_t getPsramSize() { return 8 << 20; }
  uint32_t getFreePsram() { return heap_caps_get_free_size(MALLOC_CAP_SPIRAM); }
  uint32_t getMinFreePsram() { return getFreePsram(); }
  uint32_t getMaxAllocPsram() { return getFreePsram(); }
  uint32_t getFlashChipSize() { return 4 << 20; }
  uint32_t getFlashChipSpeed() { return 80000000; }
  uint32_t getSketchSize() { return 1 << 20; }
  uint32_t getFreeSketchSpace() { return 1 << 20; }
  uint8_t getChipCores() { return SPINTWIN_CORES; }
  uint8_t getChipRevision() { return 1; }
  const char *getChipModel() { return "ESP32"; }
  const char *getSdkVersion() { return esp_get_idf_version(); }
  uint64_t getEfuseMac() { return 0x010000000002; }
};
inline EspClass ESP;
#endif
