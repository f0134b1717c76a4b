// Pins, delays, the serial ports and the calendar. It is not metered: each call states its own time.
#include <Arduino.h>

namespace {
constexpr int PINS = 64;
#ifdef ESP32
int analogBits = 12;
#else
int analogBits = 10;
#endif
uint32_t analogRange = 255;
int pinIrqs[PINS];
uint64_t randomState = 0;

// 10:09:35 on 1 January 2024.
double epochUs = 1704103775e6;
bool isCalendarSet = false;
}  // namespace

void pinMode(int pin, int mode) {
  spintwin_spend(2 * SPINTWIN_PIN_CYCLES);
  spintwin_pin_mode(pin, (mode & OUTPUT) == OUTPUT ? SPINTWIN_OUTPUT
                         : mode & PULLUP           ? SPINTWIN_PULL_UP
                         : mode & PULLDOWN         ? SPINTWIN_PULL_DOWN
                                                   : SPINTWIN_INPUT);
}

int analogRead(int pin) {
#if !defined(ESP32) && !defined(ARDUINO_ARCH_STM32)
  // These take a channel's number for its pin.
  if (pin < (A0 == 26 ? 4 : A0 < 14 ? 0 : 10)) pin += A0;
#endif
  double began = spintwin_now_us(), share = spintwin_pin_measure(pin);
  spintwin_spin_until(began + SPINTWIN_ANALOG_US);
  return min((int)(share * (1 << analogBits)), (1 << analogBits) - 1);
}

void analogReadResolution(int bits) { analogBits = constrain(bits, 1, 16); }
void spintwin_set_analog_range(uint32_t top) { analogRange = max(top, 1u); }

void analogWrite(int pin, int value) {
  spintwin_spend(4 * SPINTWIN_PIN_CYCLES);
  spintwin_pin_pwm(pin, (double)value / analogRange);
}

void delayMicroseconds(uint32_t us) {
  spintwin_spend(8);
  spintwin_spin_until(spintwin_now_us() + us);
}

// FreeRTOS has its own, which let other tasks run.
#if !defined(SPINTWIN_RTOS) || !(defined(ESP32) || defined(ARDUINO_ARCH_RP2040))
__attribute__((weak)) void yield() { spintwin_spend(10); }
void delay(uint32_t ms) {
  spintwin_spend(20);
  spintwin_spin_until(spintwin_now_us() + 1000.0 * ms);
}
#endif

void shiftOut(int dataPin, int clockPin, int bitOrder, uint8_t value) {
  spintwin_declare_bus(dataPin, clockPin);
  for (int place = 0; place < 8; place++) {
    digitalWrite(dataPin, bitRead(value, bitOrder == LSBFIRST ? place : 7 - place));
    digitalWrite(clockPin, HIGH);
    digitalWrite(clockPin, LOW);
  }
}

uint8_t shiftIn(int dataPin, int clockPin, int bitOrder) {
  uint8_t value = 0;
  for (int place = 0; place < 8; place++) {
    digitalWrite(clockPin, HIGH);
    value |= digitalRead(dataPin) << (bitOrder == LSBFIRST ? place : 7 - place);
    digitalWrite(clockPin, LOW);
  }
  return value;
}

unsigned long pulseIn(int pin, int level, unsigned long timeoutUs) {
  double until = spintwin_now_us() + timeoutUs;
  auto await = [&](bool wanted) {
    while (spintwin_pin_read(pin, F_CPU / 2000000) != wanted)
      if (spintwin_now_us() >= until) return false;
    return true;
  };
  if (!await(!level) || !await(level)) return 0;
  double began = spintwin_now_us();
  return await(!level) ? spintwin_now_us() - began : 0;
}

void tone(int, unsigned, unsigned long) { spintwin_not_modelled("tone() makes no sound, and moves no pin."); }
void noTone(int) {}

int spintwin_pin_events(int mode) {
#ifdef ESP32
  // Its core heeds only these bits, so sketches get away with flags beside them.
  mode &= 7;
#endif
  if (mode == RISING) return SPINTWIN_RISE;
  if (mode == FALLING) return SPINTWIN_FALL;
  if (mode == CHANGE) return SPINTWIN_RISE | SPINTWIN_FALL;
#ifdef ESP32
  return mode == ONLOW ? SPINTWIN_WHILE_LOW : mode == ONHIGH ? SPINTWIN_WHILE_HIGH : 0;
#else
  return mode == LOW ? SPINTWIN_WHILE_LOW : SPINTWIN_WHILE_HIGH;
#endif
}
extern "C" int spintwin_c_pin_events(int mode) { return spintwin_pin_events(mode); }

int spintwin_irq_of_pin(int pin) {
  int &irq = pinIrqs[(unsigned)pin % PINS];
  if (irq) return irq - 1;
  char label[24] = "pin ";
  char *at = label + 4;
  if (pin >= 10) *at++ = '0' + pin / 10 % 10;
  *at++ = '0' + pin % 10;
  strcpy(at, " handler");
  irq = spintwin_irq_create(label, false) + 1;
  spintwin_irq_priority(irq - 1, SPINTWIN_PIN_PRIORITY(pin));
  return irq - 1;
}

void spintwin_attach_pin(int pin, int events, const void *function, const void *argument, const void *named) {
  if (pin < 0 || pin >= PINS) return;
  spintwin_spend(4 * SPINTWIN_PIN_CYCLES);
  spintwin_irq_attach(spintwin_irq_of_pin(pin), function, argument, named);
  spintwin_irq_watch_pin(spintwin_irq_of_pin(pin), pin, events);
}

void detachInterrupt(int pin) { spintwin_attach_pin(pin, 0, nullptr, nullptr, nullptr); }

const void *spintwin_named(const std::function<void()> &handler) {
  auto plain = handler.target<void (*)()>();
  return plain ? (void *)*plain : nullptr;
}

void spintwin_call_function(void *function) { (*(std::function<void()> *)function)(); }

void spintwin_attach_function(int pin, std::function<void()> handler, int mode) {
  static std::function<void()> *handlers[PINS];
  auto *&kept = handlers[(unsigned)pin % PINS];
  if (!kept) kept = new std::function<void()>;
  *kept = std::move(handler);
  spintwin_attach_pin(pin, spintwin_pin_events(mode), (void *)spintwin_call_function, kept, spintwin_named(*kept));
}

void randomSeed(unsigned long seed) {
  if (seed != 0) randomState = seed;
}

long random(long below) {
  spintwin_spend(60);
  if (randomState == 0) randomState = spintwin_random() | 1;
  // Knuth's MMIX multiplier. The real cores' sequences differ from each other too.
  randomState = randomState * 6364136223846793005ULL + 1;
  return below == 0 ? 0 : (long)(randomState >> 33) % below;
}

long random(long from, long below) { return from < below ? from + random(below - from) : from; }

#if defined(ARDUINO_USB_CDC_ON_BOOT) ? !ARDUINO_USB_CDC_ON_BOOT \
                                     : defined(CONFIG_IDF_TARGET_ESP32) || (defined(ARDUINO_ARCH_STM32) && !defined(USBCON))
HardwareSerial Serial(HardwareSerial::CONNECTED_UART);
#else
HardwareSerial Serial(HardwareSerial::CONNECTED_USB);
#endif
// Some cores leave these for the sketch to make.
__attribute__((weak)) HardwareSerial Serial1, Serial2, Serial3, Serial4, Serial5, Serial6, Serial7, Serial8;

void HardwareSerial::updateBaudRate(unsigned long baud) {
  if (baud > 0) byteUs = 1e7 / baud;
  if (kind != UNCONNECTED) spintwin_serial_begin(kind == CONNECTED_USB ? 2000000 : baud);
}

double HardwareSerial::backlogBytes() const { return max(0.0, idleAtUs - spintwin_now_us()) / byteUs; }

size_t HardwareSerial::write(const uint8_t *bytes, size_t count) {
  spintwin_spend(SPINTWIN_PRINT_CYCLES + 12 * count);
  if (kind != UNCONNECTED) spintwin_serial_write(bytes, count);
  if (kind == CONNECTED_USB) return count;
  idleAtUs = max(idleAtUs, spintwin_now_us()) + count * byteUs;
  if (backlogBytes() <= bufferBytes) return count;
#ifdef ESP32
  // Its driver sleeps, so other tasks run.
  spintwin_wait(nullptr, idleAtUs - bufferBytes * byteUs);
#endif
  spintwin_spin_until(idleAtUs - bufferBytes * byteUs);
  return count;
}

int HardwareSerial::availableForWrite() {
  spintwin_spend(30);
  return max(0, (int)(bufferBytes - backlogBytes()));
}

void HardwareSerial::flush() { spintwin_spin_until(idleAtUs); }

int HardwareSerial::hearNothing(int result) {
  static bool isSaid = false;
  if (!isSaid) spintwin_not_modelled("The firmware listens to a second serial port, and nothing arrives. Only Serial is connected.");
  isSaid = true;
  return result;
}

extern "C" int gettimeofday(struct timeval *__restrict now, void *__restrict) {
  if (!isCalendarSet) spintwin_assumed("The calendar reads 10:09:35 on 1 January 2024 as the run starts, in every time zone.");
  isCalendarSet = true;
  spintwin_spend(SPINTWIN_MICROS_CYCLES);
  int64_t us = epochUs + spintwin_now_us();
  *now = {(time_t)(us / 1000000), (suseconds_t)(us % 1000000)};
  return 0;
}

int settimeofday(const struct timeval *now, const void *) {
  if (!now) return 0;
  epochUs = now->tv_sec * 1e6 + now->tv_usec - spintwin_now_us();
  isCalendarSet = true;
  return 0;
}

extern "C" time_t time(time_t *into) {
  struct timeval now;
  gettimeofday(&now, nullptr);
  return into ? *into = now.tv_sec : now.tv_sec;
}

void tzset() {}
void configTime(long, int, const char *, const char *, const char *) {}

bool getLocalTime(struct tm *into, uint32_t) {
  time_t now = time(nullptr);
  spintwin_spend(2000);
  return gmtime_r(&now, into) != nullptr;
}
