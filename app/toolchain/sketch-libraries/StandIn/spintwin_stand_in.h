// What the stand-ins for libraries share. A builder's own stand-in may use it too.
#pragma once
#include <Arduino.h>
#include <spintwin_host.h>

// Puts a note in the report when the class is first used.
#define SPINTWIN_STANDS_IN(MESSAGE)              \
  static void note() {                           \
    static bool said = false;                    \
    if (!said) spintwin_not_modelled(MESSAGE);   \
    said = true;                                 \
  }

// A method that takes anything, does nothing, and gives this result.
#define SPINTWIN_INERT(TYPE, NAME, ...) \
  template <class... Arguments>         \
  TYPE NAME(Arguments &&...) {          \
    note();                             \
    return __VA_ARGS__;                 \
  }

// What a method gives that no stand-in lists: 0, or an empty text.
struct SpintwinNothing : Printable {
  operator int() const { return 0; }
  template <class Text, class = std::enable_if_t<std::is_same<Text, String>::value>>
  operator Text() const { return ""; }
  const char *c_str() const { return ""; }
  String toString() const { return ""; }
  size_t printTo(Print &) const override { return 0; }
};

// The build adds these to a class as the sketch turns out to need them.
#define SPINTWIN_UNKNOWN(NAME, MESSAGE)                \
  template <class... Arguments>                        \
  static SpintwinNothing NAME(Arguments &&...) {       \
    return spintwin_not_modelled(MESSAGE), SpintwinNothing(); \
  }

#define SPINTWIN_ANY_CONSTRUCTOR(CLASS) \
  template <class... Arguments>         \
  CLASS(const Arguments &...) {}

// Takes whatever is written, and never has anything to read.
class SpintwinQuietStream : public Stream {
 public:
  int available() override { return 0; }
  int read() override { return -1; }
  int peek() override { return -1; }
  size_t write(uint8_t) override { return 1; }
  size_t write(const uint8_t *, size_t size) override { return size; }
  using Print::write;
  int read(void *, size_t) { return 0; }
};
