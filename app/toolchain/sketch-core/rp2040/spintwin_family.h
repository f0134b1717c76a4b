// Earle Philhower's arduino-pico.
#pragma once
#include "pico_sdk.h"

#define SPINTWIN_PIN_PRIORITY(pin) PICO_DEFAULT_IRQ_PRIORITY
#define PIN_LED LED_BUILTIN
#define PIN_SPI0_MISO MISO
#define PIN_SPI0_MOSI MOSI
#define PIN_SPI0_SCK SCK
#define PIN_SPI0_SS SS
#define PIN_SPI1_MISO 12
#define PIN_SPI1_MOSI 15
#define PIN_SPI1_SCK 14
#define PIN_SPI1_SS 13
#define PIN_WIRE0_SDA SDA
#define PIN_WIRE0_SCL SCL
#define OUTPUT_2MA OUTPUT
#define OUTPUT_4MA OUTPUT
#define OUTPUT_8MA OUTPUT
#define OUTPUT_12MA OUTPUT
#define BOOTSEL false
#define __disable_irq() noInterrupts()
#define __enable_irq() interrupts()
#define digitalWriteFast gpio_put
#define digitalReadFast gpio_get
#define analogWriteRange spintwin_set_analog_range
#define analogWriteFreq(hz) ((void)(hz))

#ifdef __cplusplus
extern "C" size_t spintwin_free_bytes(bool isExternal);

inline float analogReadTemp(float = 3.3f) { return spintwin_not_modelled("The chip's temperature reads 45 °C."), 45; }

struct RP2040 {
  struct Fifo {
    void push(uint32_t value) { multicore_fifo_push_blocking(value); }
    bool push_nb(uint32_t value) { return multicore_fifo_push_timeout_us(value, 0); }
    uint32_t pop() { return multicore_fifo_pop_blocking(); }
    bool pop_nb(uint32_t *value) { return multicore_fifo_pop_timeout_us(0, value); }
    int available() { return queue_get_level(spintwin_fifo(true)); }
    void clear() { multicore_fifo_drain(); }
  } fifo;

  static int f_cpu() { return F_CPU; }
  static int cpuid() { return spintwin_core(); }
  uint64_t getCycleCount64() { return spintwin_spend(20), spintwin_now_us() * (F_CPU / 1e6); }
  uint32_t getCycleCount() { return getCycleCount64(); }
  int getTotalHeap() { return spintwin_heap_bytes(); }
  int getFreeHeap() { return spintwin_free_bytes(false); }
  int getUsedHeap() { return getTotalHeap() - getFreeHeap(); }
  uint32_t hwrand32() { return spintwin_random(); }
  void reboot() { spintwin_restart(); }
  void restart() { reboot(); }
  void idleOtherCore() { spintwin_not_modelled("rp2040.idleOtherCore() leaves the other core running."); }
  void resumeOtherCore() {}
  void wdt_begin(uint32_t) { spintwin_not_modelled("The watchdog never bites."); }
  void wdt_reset() {}
};
inline RP2040 rp2040;
#endif
