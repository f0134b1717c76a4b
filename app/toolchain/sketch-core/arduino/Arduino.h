// The Arduino core of every 32-bit board, written to its public interface. spintwin_family.h adds the board's own.
#pragma once
#define Arduino_h
#include <assert.h>
#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>

#include "binary.h"
#include "pgmspace.h"
#include "pins_arduino.h"
#include "spintwin_costs.h"
#include "spintwin_host.h"

// Of newlib, the chips' C library.
#define __unused __attribute__((unused))
#define __packed __attribute__((packed))
#define __aligned(bytes) __attribute__((aligned(bytes)))

typedef uint8_t byte;
typedef bool boolean;
typedef unsigned int word;
typedef unsigned int uint;
typedef unsigned long ulong;
typedef unsigned short ushort;
typedef unsigned char u_char;
typedef uint8_t u_int8_t;
typedef uint16_t u_int16_t;
typedef uint32_t u_int32_t;
typedef uint64_t u_int64_t;
typedef uint8_t pin_size_t;
typedef int PinStatus, PinMode, BitOrder;
typedef void (*voidFuncPtr)(void);

#define LOW 0
#define HIGH 1
// The ESP32's numbers, which sketches for it sometimes write out.
#define INPUT 0x01
#define OUTPUT 0x03
#define PULLUP 0x04
#define INPUT_PULLUP 0x05
#define PULLDOWN 0x08
#define INPUT_PULLDOWN 0x09
#define OUTPUT_OPEN_DRAIN 0x13
#define OUTPUT_OPENDRAIN OUTPUT_OPEN_DRAIN
#ifdef ESP32
#define RISING 1
#define FALLING 2
#define CHANGE 3
#define ONLOW 4
#define ONHIGH 5
#else
#define CHANGE 2
#define FALLING 3
#define RISING 4
#endif
#define LSBFIRST 0
#define MSBFIRST 1
#define NOT_AN_INTERRUPT -1
#define NOT_A_PIN -1
#define BUILTIN_LED LED_BUILTIN

#define PI 3.1415926535897932384626433832795
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)
#define EULER 2.718281828459045235360287471352

#define constrain(value, low, high) ((value) < (low) ? (low) : ((value) > (high) ? (high) : (value)))
#define radians(angle) ((angle) * DEG_TO_RAD)
#define degrees(angle) ((angle) * RAD_TO_DEG)
#define sq(value) ((value) * (value))
#define lowByte(value) ((uint8_t)((value) & 0xff))
#define highByte(value) ((uint8_t)((value) >> 8))
#define bit(place) (1UL << (place))
#define _BV(place) (1UL << (place))
#define bitRead(value, place) (((value) >> (place)) & 1)
#define bitSet(value, place) ((value) |= (1UL << (place)))
#define bitClear(value, place) ((value) &= ~(1UL << (place)))
#define bitToggle(value, place) ((value) ^= (1UL << (place)))
#define bitWrite(value, place, isSet) ((isSet) ? bitSet(value, place) : bitClear(value, place))
#define clockCyclesPerMicrosecond() (F_CPU / 1000000L)
#define clockCyclesToMicroseconds(cycles) ((cycles) / clockCyclesPerMicrosecond())
#define microsecondsToClockCycles(us) ((us) * clockCyclesPerMicrosecond())
#define digitalPinToInterrupt(pin) (pin)

#define SPINTWIN_INLINE static inline __attribute__((always_inline, unused))

#ifdef __cplusplus
extern "C" {
#endif

// These are inline so that the meter sees that they change nothing.
SPINTWIN_INLINE unsigned long micros(void) { return (uint64_t)spintwin_read_clock(1, SPINTWIN_MICROS_CYCLES); }
SPINTWIN_INLINE unsigned long millis(void) { return (uint64_t)spintwin_read_clock(1000, SPINTWIN_MILLIS_CYCLES); }
SPINTWIN_INLINE int digitalRead(int pin) { return spintwin_pin_read(pin, SPINTWIN_PIN_CYCLES); }
SPINTWIN_INLINE void digitalWrite(int pin, int level) { spintwin_pin_write(pin, level != 0, SPINTWIN_PIN_CYCLES); }
SPINTWIN_INLINE void spintwin_set_mask(bool masked) {
  spintwin_spend(1);
  spintwin_mask(masked);
}
#define interrupts() spintwin_set_mask(false)
#define noInterrupts() spintwin_set_mask(true)
#define sei() interrupts()
#define cli() noInterrupts()

void pinMode(int pin, int mode);
// Many libraries have a fast path through these that they never take. Code that does is refused where it reaches the port.
#define digitalPinToPort(pin) ((void)(pin), 0)
#define digitalPinToBitMask(pin) (1u << (pin) % 32)
#ifdef KINETISK
#define portOutputRegister(port) ((void)(port), (volatile uint8_t *)0x40000000)
#else
#define portOutputRegister(port) ((void)(port), (volatile uint32_t *)0x40000000)
#endif
#define portInputRegister portOutputRegister
#define portModeRegister portOutputRegister
#define portSetRegister portOutputRegister
#define portClearRegister portOutputRegister

int analogRead(int pin);
void analogReadResolution(int bits);
void analogWrite(int pin, int value);
void delay(uint32_t ms);
void delayMicroseconds(uint32_t us);
void yield(void);
void shiftOut(int dataPin, int clockPin, int bitOrder, uint8_t value);
uint8_t shiftIn(int dataPin, int clockPin, int bitOrder);
void detachInterrupt(int pin);
void noTone(int pin);
void randomSeed(unsigned long seed);

// The chips' C libraries have these, and WebAssembly's has not.
char *itoa(int value, char *text, int base);
char *ltoa(long value, char *text, int base);
char *utoa(unsigned value, char *text, int base);
char *ultoa(unsigned long value, char *text, int base);
char *dtostrf(double value, int width, unsigned decimals, char *text);
#define siprintf sprintf
#define sniprintf snprintf
#define vsniprintf vsnprintf
int settimeofday(const struct timeval *now, const void *zone);
void tzset(void);

// For the families' own calls. `function` gets `argument`, and the lane takes its name from `named`.
void spintwin_attach_pin(int pin, int events, const void *function, const void *argument, const void *named);
int spintwin_irq_of_pin(int pin);
void spintwin_set_analog_range(uint32_t top);

#ifdef __cplusplus
}

#include <algorithm>
#include <cmath>
#include <functional>

#include "HardwareSerial.h"
#include "spintwin_min_max.h"

void setup();
void loop();

using std::abs;
using std::isinf;
using std::isnan;

long random(long below);
long random(long from, long below);
long map(long value, long fromLow, long fromHigh, long toLow, long toHigh);
inline uint16_t makeWord(uint16_t value) { return value; }
inline uint16_t makeWord(uint8_t high, uint8_t low) { return high << 8 | low; }
#define word(...) makeWord(__VA_ARGS__)

int spintwin_pin_events(int mode);
inline void attachInterrupt(int pin, void (*handler)(), int mode) {
  spintwin_attach_pin(pin, spintwin_pin_events(mode), (void *)handler, nullptr, (void *)handler);
}
// The name that a lane gets from a std::function: that of the plain function in it, if there is one.
const void *spintwin_named(const std::function<void()> &handler);
void spintwin_call_function(void *function);
void spintwin_attach_function(int pin, std::function<void()> handler, int mode);
template <class Callable, class = std::enable_if_t<!std::is_convertible<Callable, void (*)()>::value>>
void attachInterrupt(int pin, Callable handler, int mode) {
  spintwin_attach_function(pin, handler, mode);
}
template <class Argument>
void attachInterruptArg(int pin, void (*handler)(Argument *), void *argument, int mode) {
  spintwin_attach_pin(pin, spintwin_pin_events(mode), (void *)handler, argument, (void *)handler);
}
#define attachInterruptParam(pin, handler, mode, argument) attachInterruptArg(pin, handler, argument, mode)

unsigned long pulseIn(int pin, int level, unsigned long timeoutUs = 1000000);
inline unsigned long pulseInLong(int pin, int level, unsigned long timeoutUs = 1000000) {
  return pulseIn(pin, level, timeoutUs);
}
void tone(int pin, unsigned hz, unsigned long ms = 0);
inline void analogWriteResolution(int bits) { spintwin_set_analog_range((1u << bits) - 1); }
inline void analogWriteResolution(int, int bits) { analogWriteResolution(bits); }
inline void analogWriteFrequency(float) {}
inline void analogWriteFrequency(int, float) {}
inline void analogReference(int) {}

void configTime(long zoneSeconds, int summerSeconds, const char *, const char * = nullptr, const char * = nullptr);
inline void configTzTime(const char *, const char *server, const char * = nullptr, const char * = nullptr) {
  configTime(0, 0, server);
}
bool getLocalTime(struct tm *into, uint32_t timeoutMs = 5000);

inline bool isAlpha(int c) { return isalpha(c); }
inline bool isAlphaNumeric(int c) { return isalnum(c); }
inline bool isAscii(int c) { return c >= 0 && c < 128; }
inline bool isControl(int c) { return iscntrl(c); }
inline bool isDigit(int c) { return isdigit(c); }
inline bool isGraph(int c) { return isgraph(c); }
inline bool isHexadecimalDigit(int c) { return isxdigit(c); }
inline bool isLowerCase(int c) { return islower(c); }
inline bool isPrintable(int c) { return isprint(c); }
inline bool isPunct(int c) { return ispunct(c); }
inline bool isSpace(int c) { return isspace(c); }
inline bool isUpperCase(int c) { return isupper(c); }
inline bool isWhitespace(int c) { return isblank(c); }
inline int toAscii(int c) { return c & 0x7f; }
inline int toLowerCase(int c) { return tolower(c); }
inline int toUpperCase(int c) { return toupper(c); }

#else
#define min(a, b) ((b) < (a) ? (b) : (a))
#define max(a, b) ((a) < (b) ? (b) : (a))
#define attachInterrupt(pin, handler, mode) spintwin_attach_pin(pin, spintwin_c_pin_events(mode), handler, 0, handler)
int spintwin_c_pin_events(int mode);
#endif

#include <spintwin_family.h>

// Names that the sketch has for its own, and that the real core leaves free.
#ifdef SPINTWIN_RENAMES
#include SPINTWIN_RENAMES
#endif
