name: WS2812B output stops the clock
description: On an AVR, millis() loses over half of the time while 100 WS2812B are refreshed back to back.

# Each refresh holds interrupts off for 3 ms. The timer behind millis() overflows every 1.024 ms,
# and only one overflow can wait. One builder's clock read 20:00 after 39:55.

duration: 2 s
chip: atmega328p

buses:
  strip: { driver: ws2812b }

display:
  columns: 1
  arms:
    - { bus: strip, leds: 100 }

tasks:
  readClock: { every: 500 ms, offset: 490 ms }

firmware: |
  uint32_t clockMs;

  void readClock() {
    clockMs = millis();
  }

  void loop() {
    send(strip, 0);
  }

watch: [clockMs]

expect:
  verdict: fails
  findings: [clock-loss]
  fields:
    clockLoss: { min: 0.4, max: 0.7 }
    watch.-1.values.clockMs: { min: 600, max: 1200 } # at 1990 ms
