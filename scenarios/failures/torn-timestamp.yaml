name: An AVR reads a timestamp in pieces
description: A rare turn goes wild, when the hall handler writes a 32-bit variable while the loop is reading it.

# An AVR reads 32 bits as four bytes. The loop waits for the timestamp to change, and now and then
# gets the low bytes of the old one with the high bytes of the new.

duration: 4 s
settle: 200 ms
chip: atmega328p

rotor:
  speed: 1190 rpm

sensors:
  hall: { type: hall }

buses:
  spi: { driver: 74hc595, clock: 8 MHz }

display:
  columns: 120
  arms:
    - { bus: spi, leds: 24, innerRadius: 7 mm, pitch: 4.5 mm }

tasks:
  onHall: { trigger: hall }

firmware:
  parts:
    hall: |
      volatile uint32_t lastEdge;

      void onHall() {
        lastEdge = micros();
      }
    read: |
      uint32_t readEdge() {
        return lastEdge;
      }
    loop: |
      uint32_t seenEdge;

      // Waits for the index, then paints one turn.
      void loop() {
        uint32_t edge = readEdge();
        if (edge == seenEdge) return;
        uint32_t period = edge - seenEdge;
        seenEdge = edge;
        uint32_t start = micros(), due = 0, step = period * 16 / COLUMNS;
        for (uint8_t column = 0; column < COLUMNS && period < 100000; column++) {
          while (micros() - start < due >> 4) {
            if (readEdge() != edge) return;
          }
          send(spi, column);
          due += step;
        }
      }

expect:
  verdict: fails
  findings: [torn-read]
  fields: { findings.0.variable: lastEdge }
