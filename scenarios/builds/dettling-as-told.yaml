name: Dettling's display, with the bug as he tells it
description: The off-by-one on his real chip and boards. The hall handler outranks the sender and cuts into it.

extends: ../parts/dettling.yaml

timers:
  pixelTimer: {}

tasks:
  sendData: { trigger: pixelTimer, priority: 1 }

firmware: |
  #define TRIM 70

  volatile int32_t currentPixel;
  volatile uint32_t lastMagnet;

  void timerUpdate() {
    uint32_t now = micros();
    work(2); // setting a timer up again; assumed
    startTimer(pixelTimer, (now - lastMagnet) / COLUMNS);
    lastMagnet = now;
    currentPixel = 0;
  }

  void sendData() {
    send(spi, (currentPixel + TRIM) % COLUMNS);
    currentPixel++;
  }

expect:
  verdict: fails
  findings: [race, jitter]
  fields:
    image.jitterDeg: [3.6, 0.3]
