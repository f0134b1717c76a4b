// The Pico SDK's gpio, time, alarm, irq, sync and multicore calls. One header stands for all of its own.
#pragma once
#include <assert.h>
#include <stdio.h>

#include "spintwin_host.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef unsigned int uint;
#define SPINTWIN_SDK static inline __attribute__((unused))
#define __not_in_flash_func(name) name
#define __time_critical_func(name) name
#define __no_inline_not_in_flash_func(name) name
#define __not_in_flash(group)
#define __in_flash(group)
#define __scratch_x(group)
#define __scratch_y(group)
#define __isr
#define __force_inline inline
#ifndef __unused
#define __unused __attribute__((unused))
#endif
#define count_of(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((b) < (a) ? (b) : (a))
#define MAX(a, b) ((a) < (b) ? (b) : (a))
#define KHZ 1000
#define MHZ 1000000
#define PICO_OK 0
#define PICO_ERROR_TIMEOUT (-1)
#define PICO_DEFAULT_LED_PIN 25
#define PICO_DEFAULT_SPI_SCK_PIN 18
#define PICO_DEFAULT_SPI_TX_PIN 19
#define PICO_DEFAULT_SPI_RX_PIN 16
#define PICO_DEFAULT_SPI_CSN_PIN 17
#define bi_decl(...)
#define hard_assert assert
#define panic(...) spintwin_fail("The program calls panic()", "Look at why this line gives up.")
#define tight_loop_contents() ((void)0)
#define __wfi() spintwin_spend(125)
#define __wfe() __wfi()
#define __sev() spintwin_spend(1)
#define __dmb() spintwin_spend(1)
#define get_core_num() ((uint)spintwin_core())
#define get_rand_32 spintwin_random
SPINTWIN_SDK bool stdio_init_all(void) { return true; }
#define stdio_usb_init stdio_init_all
#define stdio_usb_connected stdio_init_all
int getchar_timeout_us(uint32_t us);

enum clock_index { clk_ref = 4, clk_sys, clk_peri, clk_usb, clk_adc };
#define clock_get_hz(clock) ((uint32_t)((clock) >= clk_usb ? 48000000 : (clock) == clk_ref ? 12000000 : F_CPU))
bool set_sys_clock_khz(uint32_t khz, bool isRequired);

#define GPIO_IN false
#define GPIO_OUT true
typedef enum gpio_function {
  GPIO_FUNC_XIP, GPIO_FUNC_SPI, GPIO_FUNC_UART, GPIO_FUNC_I2C, GPIO_FUNC_PWM, GPIO_FUNC_SIO, GPIO_FUNC_NULL = 31,
} gpio_function_t;
enum gpio_irq_level { GPIO_IRQ_LEVEL_LOW = 1, GPIO_IRQ_LEVEL_HIGH = 2, GPIO_IRQ_EDGE_FALL = 4, GPIO_IRQ_EDGE_RISE = 8 };
enum { GPIO_SLEW_RATE_SLOW, GPIO_SLEW_RATE_FAST };
enum { GPIO_DRIVE_STRENGTH_2MA, GPIO_DRIVE_STRENGTH_4MA, GPIO_DRIVE_STRENGTH_8MA, GPIO_DRIVE_STRENGTH_12MA };
#define gpio_set_slew_rate(pin, rate) ((void)(pin))
#define gpio_set_drive_strength(pin, strength) ((void)(pin))
#define gpio_acknowledge_irq(pin, events) ((void)(pin))
typedef void (*gpio_irq_callback_t)(uint pin, uint32_t events);
void gpio_init(uint pin);
void gpio_set_function(uint pin, gpio_function_t function);
void gpio_set_dir(uint pin, bool isOutput);
void gpio_set_pulls(uint pin, bool isUp, bool isDown);
#define gpio_pull_up(pin) gpio_set_pulls(pin, true, false)
#define gpio_pull_down(pin) gpio_set_pulls(pin, false, true)
#define gpio_disable_pulls(pin) gpio_set_pulls(pin, false, false)
void gpio_init_mask(uint32_t pins);
void gpio_set_dir_masked(uint32_t pins, uint32_t outputs);
#define gpio_set_dir_out_masked(pins) gpio_set_dir_masked(pins, ~0u)
#define gpio_set_dir_in_masked(pins) gpio_set_dir_masked(pins, 0)
SPINTWIN_SDK void gpio_put(uint pin, bool level) { spintwin_pin_write(pin, level, 4); }
SPINTWIN_SDK bool gpio_get(uint pin) { return spintwin_pin_read(pin, 4); }
SPINTWIN_SDK void gpio_put_masked(uint32_t pins, uint32_t levels) { spintwin_spend(6), spintwin_pins_write(0, pins, levels); }
#define gpio_get_out_level gpio_get
#define gpio_put_all(levels) gpio_put_masked(~0u, levels)
#define gpio_set_mask(pins) gpio_put_masked(pins, ~0u)
#define gpio_clr_mask(pins) gpio_put_masked(pins, 0)
void gpio_xor_mask(uint32_t pins);
void gpio_set_irq_enabled(uint pin, uint32_t events, bool isOn);
void gpio_set_irq_callback(gpio_irq_callback_t callback);
void gpio_set_irq_enabled_with_callback(uint pin, uint32_t events, bool isOn, gpio_irq_callback_t callback);

#define adc_init() ((void)0)
#define adc_gpio_init(pin) ((void)(pin))
void adc_select_input(uint input);
uint16_t adc_read(void);

#define watchdog_enable(ms, pauses) spintwin_not_modelled("The watchdog never bites.")
#define watchdog_update() ((void)0)
#define vreg_set_voltage(voltage) ((void)0)
#ifndef MIN
#define MIN(a, b) ((b) > (a) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#endif

enum { PWM_CHAN_A, PWM_CHAN_B };
#define pwm_gpio_to_slice_num(pin) (((pin) >> 1) & 7u)
#define pwm_gpio_to_channel(pin) ((pin) & 1u)
#define pwm_set_clkdiv(slice, divider) ((void)(slice))
typedef struct {
  uint16_t top;
} pwm_config;
static inline pwm_config pwm_get_default_config(void) { return (pwm_config){0xffff}; }
#define pwm_config_set_clkdiv(config, divider) ((void)(config))
#define pwm_config_set_wrap(config, wrap) ((void)((config)->top = (wrap)))
#define pwm_init(slice, config, starts) pwm_set_wrap(slice, (config)->top)
#define pwm_set_enabled(slice, isOn) ((void)(slice))
void pwm_set_wrap(uint slice, uint16_t top);
void pwm_set_chan_level(uint slice, uint channel, uint16_t level);
#define pwm_set_gpio_level(pin, level) pwm_set_chan_level(pwm_gpio_to_slice_num(pin), pwm_gpio_to_channel(pin), level)

typedef uint64_t absolute_time_t;
SPINTWIN_SDK uint64_t time_us_64(void) { return spintwin_read_clock(1, 20); }
SPINTWIN_SDK uint32_t time_us_32(void) { return (uint64_t)spintwin_read_clock(1, 6); }
#define get_absolute_time time_us_64
#define nil_time 0ull
#define at_the_end_of_time 0x7fffffffffffffffull
#define to_us_since_boot(time) ((uint64_t)(time))
#define from_us_since_boot(us) ((absolute_time_t)(us))
#define to_ms_since_boot(time) ((uint32_t)((time) / 1000))
#define delayed_by_us(time, us) ((absolute_time_t)((time) + (us)))
#define delayed_by_ms(time, ms) delayed_by_us(time, 1000ull * (ms))
#define make_timeout_time_us(us) delayed_by_us(time_us_64(), us)
#define make_timeout_time_ms(ms) delayed_by_ms(time_us_64(), ms)
#define absolute_time_diff_us(from, to) ((int64_t)((to) - (from)))
#define time_reached(time) (time_us_64() >= (time))
SPINTWIN_SDK void busy_wait_until(absolute_time_t time) { spintwin_spend(20), spintwin_spin_until(time); }
SPINTWIN_SDK void busy_wait_us(uint64_t us) { busy_wait_until(time_us_64() + us); }
#define busy_wait_us_32 busy_wait_us
#define busy_wait_ms(ms) busy_wait_us(1000ull * (ms))
#define busy_wait_at_least_cycles spintwin_spend
#define sleep_until busy_wait_until
#define sleep_us busy_wait_us
#define sleep_ms busy_wait_ms

// A pool's alarms call back on the core that made it. The default pool is core 0's.
typedef struct spintwin_alarm_pool alarm_pool_t;
typedef int32_t alarm_id_t;
typedef int64_t (*alarm_callback_t)(alarm_id_t id, void *data);
typedef struct repeating_timer repeating_timer_t;
typedef bool (*repeating_timer_callback_t)(repeating_timer_t *timer);
struct repeating_timer {
  int64_t delay_us;
  alarm_pool_t *pool;
  alarm_id_t alarm_id;
  repeating_timer_callback_t callback;
  void *user_data;
};
#define alarm_pool_get_default() ((alarm_pool_t *)1)
#define alarm_pool_create(alarm, most) ((alarm_pool_t *)(1 + get_core_num()))
#define alarm_pool_create_with_unused_hardware_alarm(most) alarm_pool_create(0, most)
alarm_id_t alarm_pool_add_alarm_at(alarm_pool_t *pool, absolute_time_t time, alarm_callback_t callback, void *data, bool firesIfPast);
bool alarm_pool_add_repeating_timer_us(alarm_pool_t *pool, int64_t us, repeating_timer_callback_t callback, void *data, repeating_timer_t *timer);
bool cancel_alarm(alarm_id_t id);
bool cancel_repeating_timer(repeating_timer_t *timer);
#define alarm_pool_cancel_alarm(pool, id) cancel_alarm(id)
#define alarm_pool_add_alarm_in_us(pool, us, ...) alarm_pool_add_alarm_at(pool, make_timeout_time_us(us), __VA_ARGS__)
#define alarm_pool_add_repeating_timer_ms(pool, ms, ...) alarm_pool_add_repeating_timer_us(pool, 1000ll * (ms), __VA_ARGS__)
#define add_alarm_at(...) alarm_pool_add_alarm_at(alarm_pool_get_default(), __VA_ARGS__)
#define add_alarm_in_us(us, ...) add_alarm_at(make_timeout_time_us(us), __VA_ARGS__)
#define add_alarm_in_ms(ms, ...) add_alarm_at(make_timeout_time_ms(ms), __VA_ARGS__)
#define add_repeating_timer_us(...) alarm_pool_add_repeating_timer_us(alarm_pool_get_default(), __VA_ARGS__)
#define add_repeating_timer_ms(...) alarm_pool_add_repeating_timer_ms(alarm_pool_get_default(), __VA_ARGS__)
typedef void (*hardware_alarm_callback_t)(uint alarm);
int hardware_alarm_claim_unused(bool isRequired);
void hardware_alarm_claim(uint alarm);
void hardware_alarm_set_callback(uint alarm, hardware_alarm_callback_t callback);
bool hardware_alarm_set_target(uint alarm, absolute_time_t time);
void hardware_alarm_cancel(uint alarm);

enum { TIMER_IRQ_0, TIMER_IRQ_1, TIMER_IRQ_2, TIMER_IRQ_3, DMA_IRQ_0 = 11, DMA_IRQ_1, IO_IRQ_BANK0 };
#define PICO_HIGHEST_IRQ_PRIORITY 0
#define PICO_DEFAULT_IRQ_PRIORITY 0x80
#define PICO_LOWEST_IRQ_PRIORITY 0xff
#define PICO_SHARED_IRQ_HANDLER_DEFAULT_ORDER_PRIORITY 0x80
typedef void (*irq_handler_t)(void);
void irq_set_priority(uint vector, uint8_t priority);
void irq_set_enabled(uint vector, bool isOn);
void irq_set_exclusive_handler(uint vector, irq_handler_t handler);
#define irq_add_shared_handler(vector, handler, order) irq_set_exclusive_handler(vector, handler)
#define irq_clear(vector) ((void)(vector))

SPINTWIN_SDK uint32_t save_and_disable_interrupts(void) { return spintwin_spend(2), spintwin_mask(true); }
SPINTWIN_SDK void restore_interrupts(uint32_t before) { spintwin_spend(2), spintwin_mask(before); }
typedef volatile uint32_t spin_lock_t;
spin_lock_t *spin_lock_instance(uint number);
int spin_lock_claim_unused(bool isRequired);
uint32_t spin_lock_blocking(spin_lock_t *lock);
void spin_unlock(spin_lock_t *lock, uint32_t before);
#define spin_lock_init spin_lock_instance
typedef struct {
  spin_lock_t lock;
  uint32_t before;
} critical_section_t;
#define critical_section_init(section) ((section)->lock = 0)
SPINTWIN_SDK void critical_section_enter_blocking(critical_section_t *section) { section->before = spin_lock_blocking(&section->lock); }
SPINTWIN_SDK void critical_section_exit(critical_section_t *section) { spin_unlock(&section->lock, section->before); }

typedef struct {
  int permits, most;
} semaphore_t, mutex_t;
SPINTWIN_SDK void sem_init(semaphore_t *semaphore, int permits, int most) { semaphore->permits = permits, semaphore->most = most; }
bool spintwin_sem_acquire(semaphore_t *semaphore, double us);
bool sem_release(semaphore_t *semaphore);
int sem_available(semaphore_t *semaphore);
#define sem_acquire_blocking(semaphore) ((void)spintwin_sem_acquire(semaphore, SPINTWIN_FOREVER))
#define sem_acquire_timeout_us spintwin_sem_acquire
#define sem_acquire_timeout_ms(semaphore, ms) spintwin_sem_acquire(semaphore, 1000.0 * (ms))
#define sem_try_acquire(semaphore) spintwin_sem_acquire(semaphore, 0)
#define mutex_init(mutex) sem_init(mutex, 1, 1)
#define auto_init_mutex(name) static mutex_t name = {1, 1}
#define mutex_enter_blocking sem_acquire_blocking
#define mutex_enter_timeout_us sem_acquire_timeout_us
#define mutex_enter_timeout_ms sem_acquire_timeout_ms
#define mutex_try_enter(mutex, owner) sem_try_acquire(mutex)
#define mutex_exit(mutex) ((void)sem_release(mutex))

typedef struct {
  uint8_t *items;
  uint itemBytes, length, first, count;
} queue_t;
void queue_init(queue_t *queue, uint itemBytes, uint length);
bool spintwin_pico_queue_add(queue_t *queue, const void *item, double us);
bool spintwin_pico_queue_take(queue_t *queue, void *item, double us, bool removes);
uint queue_get_level(queue_t *queue);
#define queue_is_empty(queue) (queue_get_level(queue) == 0)
#define queue_is_full(queue) (queue_get_level(queue) == (queue)->length)
#define queue_try_add(queue, item) spintwin_pico_queue_add(queue, item, 0)
#define queue_add_blocking(queue, item) ((void)spintwin_pico_queue_add(queue, item, SPINTWIN_FOREVER))
#define queue_try_remove(queue, item) spintwin_pico_queue_take(queue, item, 0, true)
#define queue_try_peek(queue, item) spintwin_pico_queue_take(queue, item, 0, false)
#define queue_remove_blocking(queue, item) ((void)spintwin_pico_queue_take(queue, item, SPINTWIN_FOREVER, true))

void multicore_launch_core1(void (*entry)(void));
void multicore_reset_core1(void);
// The one that this core reads, or the one that it writes.
queue_t *spintwin_fifo(bool isOwn);
SPINTWIN_SDK bool multicore_fifo_push_timeout_us(uint32_t value, double us) { return spintwin_pico_queue_add(spintwin_fifo(false), &value, us); }
SPINTWIN_SDK bool multicore_fifo_pop_timeout_us(double us, uint32_t *value) { return spintwin_pico_queue_take(spintwin_fifo(true), value, us, true); }
SPINTWIN_SDK void multicore_fifo_push_blocking(uint32_t value) { multicore_fifo_push_timeout_us(value, SPINTWIN_FOREVER); }
SPINTWIN_SDK uint32_t multicore_fifo_pop_blocking(void) {
  uint32_t value;
  return multicore_fifo_pop_timeout_us(SPINTWIN_FOREVER, &value), value;
}
#define multicore_fifo_rvalid() (!queue_is_empty(spintwin_fifo(true)))
#define multicore_fifo_wready() (!queue_is_full(spintwin_fifo(false)))
#define multicore_fifo_drain() ((void)(spintwin_catch_up(), spintwin_fifo(true)->count = 0))

#ifdef __cplusplus
}
#endif

#include "pico_spi.h"
