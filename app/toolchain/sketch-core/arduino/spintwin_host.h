// The simulator, as the core and the libraries call it. sim/processors/sketch is the other side.
// Times are the chip's own. Code takes time by its instructions; these calls take only what they say.
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SPINTWIN_HOST(TYPE, NAME, ...) \
  __attribute__((import_module("host"), import_name(#NAME))) TYPE spintwin_##NAME(__VA_ARGS__)

// A note in the report, once for each message.
SPINTWIN_HOST(void, not_modelled, const char *message);
SPINTWIN_HOST(void, assumed, const char *message);
// Ends the run with an error at the builder's line. Both are whole sentences, but `problem` has no full stop.
SPINTWIN_HOST(__attribute__((noreturn)) void, fail, const char *problem, const char *fix);
SPINTWIN_HOST(void, restart, void);
SPINTWIN_HOST(uint32_t, random, void);

// Uses the CPU.
SPINTWIN_HOST(void, spend, uint32_t cycles);
// Lets the rest of the world reach this code's time. Call it before touching what another task may.
SPINTWIN_HOST(void, catch_up, void);
// With its fraction.
SPINTWIN_HOST(double, now_us, void);
// The same in whole units of 1 or 1000 µs, at a cost, as a reading that the firmware may store.
SPINTWIN_HOST(double, read_clock, int unit_us, uint32_t cycles);
// Keeps the CPU until then.
SPINTWIN_HOST(void, spin_until, double us);

enum { SPINTWIN_INPUT, SPINTWIN_OUTPUT, SPINTWIN_PULL_UP, SPINTWIN_PULL_DOWN };
SPINTWIN_HOST(void, pin_mode, int pin, int mode);
SPINTWIN_HOST(void, pin_write, int pin, bool high, uint32_t cycles);
// Pins `first` to `first` + 31, at one instant.
SPINTWIN_HOST(void, pins_write, int first, uint32_t mask, uint32_t high);
SPINTWIN_HOST(bool, pin_read, int pin, uint32_t cycles);
// As a share of the supply.
SPINTWIN_HOST(double, pin_measure, int pin);
SPINTWIN_HOST(void, pin_pwm, int pin, double duty);

// Who paces a transfer. The CPU, which an interrupt pauses; the CPU with interrupts off; hardware that the caller
// waits for; or hardware alone. In the last two the bytes are copied. A busy line is waited for.
enum { SPINTWIN_BY_CPU, SPINTWIN_MASKED, SPINTWIN_AWAITED, SPINTWIN_IN_BACKGROUND, SPINTWIN_LOWEST_BIT_FIRST = 4 };
// These two pins are about to be moved as a clocked bus.
SPINTWIN_HOST(void, declare_bus, int data_pin, int clock_pin);
// What the chip's SPI port makes of a clock that is asked for.
SPINTWIN_HOST(uint32_t, spi_clock, uint32_t asked_hz);
// A byte takes 8 clocks and `gap_ns`.
SPINTWIN_HOST(void, send_clocked, int data_pin, int clock_pin, const void *bytes, size_t count, uint32_t hz,
              uint32_t gap_ns, int how);
SPINTWIN_HOST(void, send_one_wire, int pin, const void *bytes, size_t count, uint32_t bit_ns, uint32_t zero_high_ns,
              uint32_t one_high_ns, int how);
// When the last transfer on a data pin ends or ended. Far in the past if there was none.
SPINTWIN_HOST(double, sent_at_us, int pin);
// Waits for the pause after a one-wire transfer, which the experiment without bus-time leaves out.
SPINTWIN_HOST(void, await_pause, int pin, uint32_t pause_us);

SPINTWIN_HOST(bool, i2c_begin, int address);
SPINTWIN_HOST(bool, i2c_write, int byte);
SPINTWIN_HOST(int, i2c_read, void);
SPINTWIN_HOST(void, i2c_stop, void);
// Metres per second squared from the scenario's accelerometer: 0 outward, 1 along the motion. NaN if it has none.
SPINTWIN_HOST(double, acceleration, int axis);

SPINTWIN_HOST(void, serial_begin, uint32_t baud);
SPINTWIN_HOST(void, serial_write, const void *bytes, size_t count);
SPINTWIN_HOST(int, serial_available, void);
SPINTWIN_HOST(int, serial_read, bool take);

// The scenario's `storage`. A path starts with a slash, and its case does not matter.
enum { SPINTWIN_NO_FILE = -1, SPINTWIN_FOLDER = -2 };
SPINTWIN_HOST(int32_t, file_size, const char *path);
SPINTWIN_HOST(int32_t, file_read, const char *path, uint32_t offset, void *into, uint32_t count);
// Writes the name of a folder's nth entry, with its zero. False past the last.
SPINTWIN_HOST(bool, folder_entry, const char *path, int index, char *name, uint32_t capacity);

// Holds this core's interrupts off or lets them in, and tells how it was before.
SPINTWIN_HOST(bool, mask, bool masked);
// An interrupt line. `label` names its lane where the handler has no name.
// One that `is_self_paced` comes because its handler asked for it, so the next is no deadline.
SPINTWIN_HOST(int, irq_create, const char *label, bool is_self_paced);
// The lane takes its name from `named`, which `function` may lead to. A null `function` detaches it.
SPINTWIN_HOST(void, irq_attach_on, int irq, const void *function, const void *argument, const void *named, int core);
#define spintwin_irq_attach(...) spintwin_irq_attach_on(__VA_ARGS__, spintwin_core())
// Lower is more urgent.
SPINTWIN_HOST(void, irq_priority, int irq, int priority);
// While it is off, a release waits.
SPINTWIN_HOST(void, irq_enable, int irq, bool on);
SPINTWIN_HOST(void, irq_raise, int irq);
SPINTWIN_HOST(void, irq_clear, int irq);
// Raises it at `first_us`, and then each `period_us` unless that is 0. A negative `first_us` stops it.
SPINTWIN_HOST(void, irq_schedule, int irq, double first_us, double period_us);
enum { SPINTWIN_RISE = 1, SPINTWIN_FALL = 2, SPINTWIN_WHILE_LOW = 4, SPINTWIN_WHILE_HIGH = 8 };
SPINTWIN_HOST(void, irq_watch_pin, int irq, int pin, int events);
// The pin's event that raised it last.
SPINTWIN_HOST(int, irq_event, int irq);
// When that came. Negative if none has.
SPINTWIN_HOST(double, irq_event_us, int irq);
SPINTWIN_HOST(bool, in_handler, void);

// Threads run below all handlers. A higher priority is more urgent, and core -1 is either.
// With no `name`, the lane takes it from `named`.
SPINTWIN_HOST(int, thread_create, const void *function, const void *argument, const char *name, const void *named,
              uint32_t stack_bytes, int priority, int core);
SPINTWIN_HOST(void, thread_delete, int thread);
SPINTWIN_HOST(int, thread_self, void);
SPINTWIN_HOST(void, thread_rename, const char *name);
SPINTWIN_HOST(void, thread_priority, int thread, int priority);
SPINTWIN_HOST(void, thread_suspend, int thread, bool suspended);
SPINTWIN_HOST(int, core, void);
// Sleeps until `object` is woken, or until then. With no time spent since catch_up, no wake is missed.
SPINTWIN_HOST(void, wait, const void *object, double until_us);
// True if a thread now outranks the one on this core. From a handler, that one stays until `yield` or a tick.
SPINTWIN_HOST(bool, wake, const void *object);
SPINTWIN_HOST(void, yield, void);
SPINTWIN_HOST(void, hold_scheduler, bool held);
// Between two passes of loop().
SPINTWIN_HOST(void, end_pass, uint32_t cycles);
// An allocation has failed.
SPINTWIN_HOST(void, out_of_memory, uint32_t asked, uint32_t left, bool is_fatal);
// The chip's RAM, less the program's variables.
SPINTWIN_HOST(uint32_t, heap_bytes, void);

// The core's own, for memory in PSRAM as well.
void *spintwin_allocate(size_t bytes, bool is_external);
// A variable in PSRAM takes none of the chip's RAM, and starts as zeros.
#define SPINTWIN_EXTERNAL __attribute__((section(".bss.spintwin_external")))

#define SPINTWIN_FOREVER __builtin_inf()

#ifdef __cplusplus
}
#endif
