#pragma once
#include <Arduino.h>

// What is printed to it can be read back.
class StreamString : public Stream, public String {
 public:
  size_t write(uint8_t byte) override { return concat(char(byte)); }
  using Print::write;
  int available() override { return length(); }
  int peek() override { return length() > 0 ? uint8_t(charAt(0)) : -1; }
  int read() override {
    const int byte = peek();
    return remove(0, 1), byte;
  }
};
