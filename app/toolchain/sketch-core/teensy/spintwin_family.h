// Teensyduino.
#pragma once

#define DMAMEM
#define EXTMEM SPINTWIN_EXTERNAL
#define FASTRUN
#define FLASHMEM
#define INPUT_DISABLE INPUT
#define BUILTIN_SDCARD 254
#define F_CPU_ACTUAL F_CPU
#define CORE_NUM_DIGITAL SPINTWIN_PIN_COUNT
#define analogWriteRes analogWriteResolution
#define systick_millis_count millis()
#define ARM_DWT_CYCCNT spintwin_cycle_count()
// The counter always runs, so the bits that switch it on go nowhere.
static uint32_t spintwin_debug_control __attribute__((unused));
#define ARM_DEMCR spintwin_debug_control
#define ARM_DWT_CTRL spintwin_debug_control
#define ARM_DEMCR_TRCENA (1 << 24)
#define ARM_DWT_CTRL_CYCCNTENA 1

#ifdef __IMXRT1062__
enum IRQ_NUMBER_t { IRQ_PIT = 122, IRQ_GPIO6789 = 157 };
#define SPINTWIN_VECTOR_OF_PIN(pin) IRQ_GPIO6789
#else
#define F_BUS (F_CPU == 72000000 ? 36000000 : 48000000)
enum IRQ_NUMBER_t { IRQ_PIT_CH0 = 68, IRQ_PORTA = 87, IRQ_PORTB, IRQ_PORTC, IRQ_PORTD, IRQ_PORTE };
#define SPINTWIN_VECTOR_OF_PIN(pin) ((pin) < 34 ? IRQ_PORTA + "BBDAADDDDCCCCCDCBBBBDDCCABECCCCEBA"[pin] - 'A' : -1)
#endif
#define SPINTWIN_PIN_PRIORITY(pin) 128

#include "spintwin_cortex.h"

// The chip keeps the top four bits.
SPINTWIN_INLINE void NVIC_SET_PRIORITY(int vector, int priority) {
  SPINTWIN_FOR_VECTOR(vector, spintwin_irq_priority, priority & 0xf0);
}
SPINTWIN_INLINE void NVIC_ENABLE_IRQ(int vector) { SPINTWIN_FOR_VECTOR(vector, spintwin_irq_enable, true); }
SPINTWIN_INLINE void NVIC_DISABLE_IRQ(int vector) { SPINTWIN_FOR_VECTOR(vector, spintwin_irq_enable, false); }

SPINTWIN_INLINE void digitalWriteFast(int pin, int level) { spintwin_pin_write(pin, level != 0, 2); }
SPINTWIN_INLINE int digitalReadFast(int pin) { return spintwin_pin_read(pin, 2); }
SPINTWIN_INLINE void digitalToggleFast(int pin) { digitalWriteFast(pin, !spintwin_pin_read(pin, 0)); }
SPINTWIN_INLINE void digitalToggle(int pin) { digitalWrite(pin, !spintwin_pin_read(pin, 0)); }
SPINTWIN_INLINE void delayNanoseconds(uint32_t ns) { spintwin_spin_until(spintwin_now_us() + ns / 1000.0); }
SPINTWIN_INLINE void analogReadRes(int bits) { analogReadResolution(bits); }
SPINTWIN_INLINE void analogReadAveraging(int count) { (void)count; }
SPINTWIN_INLINE void arm_dcache_flush(void *from, uint32_t bytes) { (void)from, (void)bytes; }
#define arm_dcache_delete arm_dcache_flush
#define arm_dcache_flush_delete arm_dcache_flush
#define extmem_malloc(bytes) spintwin_allocate(bytes, true)
#define extmem_free free
#ifdef __IMXRT1062__
SPINTWIN_INLINE float tempmonGetTemp(void) { return spintwin_not_modelled("The chip's temperature reads 45 °C."), 45; }
#endif

#ifdef __cplusplus
#include "IntervalTimer.h"
#include "elapsedMillis.h"

// There was no run before this one.
inline struct CrashReportClass : Printable {
  explicit operator bool() const { return false; }
  size_t printTo(Print &) const override { return 0; }
} CrashReport;
#endif
