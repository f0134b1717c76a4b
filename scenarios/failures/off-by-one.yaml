name: The hall handler races the column counter
description: Dettling's display jumps by one column in some turns, when the hall handler cuts into the sender.

# The bug that Dettling hunted in his 3D display. A timer sends 100 columns a turn. The 100th tick
# comes 0 to 99 µs before the magnet, since period / 100 drops its remainder, and a send takes 35 µs.
# So in about a third of the turns the magnet arrives in mid-send. The ideal chip keeps the timing
# easy to follow; "dettling-as-told" has the same firmware on his Teensy and his ten boards.

duration: 1 s
settle: 200 ms
chip: ideal

rotor:
  # No motor holds its speed exactly, and the remainder changes with it.
  profile: [[0 s, 1790 rpm], [1 s, 1811 rpm]]

sensors:
  hall: { type: hall }

buses:
  spi: { driver: tlc5927, clock: 24 MHz, overhead: 15 us }

display:
  columns: 100
  arms:
    # His 160 LEDs, laid out as one arm so that the picture is flat.
    - { bus: spi, leds: 160, innerRadius: 6 mm, pitch: 0.75 mm }

timers:
  pixelTimer: {}

tasks:
  timerUpdate: { trigger: hall, priority: 0 } # lower is more urgent
  sendData: { trigger: pixelTimer, priority: 1 }

firmware: |
  volatile int32_t currentPixel;
  volatile uint32_t lastMagnet, period;

  // Once a turn: measure it, and start the columns again.
  void timerUpdate() {
    uint32_t now = micros();
    work(2);
    period = now - lastMagnet;
    startTimer(pixelTimer, period / COLUMNS);
    lastMagnet = now;
    currentPixel = 0;
  }

  // Once a column.
  void sendData() {
    send(spi, currentPixel % COLUMNS);
    currentPixel++;
  }

expect:
  verdict: fails
  findings: [race, jitter]
  fields:
    findings.0.variable: currentPixel
    image.jitterDeg: [3.6, 0.1] # one column
    buses.spi.bits: 480
