name: Polled columns that give way to the hall handler
description: Dettling's fix. The main loop polls, and gives a column up if the hall handler came meanwhile.

extends: off-by-one

# The column timer and its task go; the main loop sends in their place.
timers: null
tasks:
  sendData: null

firmware: |
  volatile bool running, interrupted;
  volatile uint32_t lastMagnet;
  volatile float microsPerPixel, nextPixelMicros;
  volatile int32_t currentPixel;

  void timerUpdate() {
    uint32_t now = micros();
    work(2);
    microsPerPixel = (now - lastMagnet) / (float)COLUMNS;
    lastMagnet = now;
    nextPixelMicros = 0;
    currentPixel = 0;
    interrupted = running = true;
  }

  void loop() {
    work(1);
    if (!running || micros() - lastMagnet < nextPixelMicros) return;
    interrupted = false;
    shift(spi, currentPixel % COLUMNS);
    // A new turn has begun: neither show this column nor count it.
    if (interrupted) return;
    latch(spi);
    nextPixelMicros += microsPerPixel;
    currentPixel++;
  }

expect:
  verdict: holds
  noFindings: [race, jitter]
  fields:
    image.jitterDeg: { max: 0.08 }
    revolutions.*.columnsShown: 100
