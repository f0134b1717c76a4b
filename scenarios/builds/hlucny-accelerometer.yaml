name: Hlucny's spinner, as built
description: His public code has no hall sensor. It takes the angle from an accelerometer, and extrapolates.

# The 8 kHz timer, the 333 columns, DMA, the 2 ms between readings and the 0.95 filter are from his code.
# The sensor's place and noise, the motor, what the filter acts on and the check of the bus are assumed.
extends: ../parts/hlucny.yaml

duration: 2 s
settle: 1 s

rotor:
  inertia: 7.0e-4 kg*m^2
  motor: { voltage: 1.89 V, resistance: 2.45 ohm, torqueConstant: 53.8 mNm/A, noLoadCurrent: 78.6 mA }

sensors:
  accelerometer: { type: accelerometer, radius: 3 mm, every: 2 ms, noise: 1 % }

display:
  columns: 333

timers:
  refreshTimer: { period: 125 us }

tasks:
  measure: { trigger: accelerometer, priority: 1 }

firmware: |
  #define RADIUS 0.003f
  #define TAU 6.2831853f

  volatile float angle, speed; // in rad, and rad/s
  volatile uint32_t measuredAt;

  void measure() {
    uint32_t now = micros();
    // What is left when the spin's own pull is taken out is gravity, which tells where up is.
    float outward = readAcceleration(accelerometer, 0) + speed * speed * RADIUS;
    float found = atan2f(-readAcceleration(accelerometer, 1), outward);
    if (found < 0) found += TAU;
    float turned = found - angle;
    if (turned < -TAU / 2) turned += TAU;
    if (turned > TAU / 2) turned -= TAU;
    float filtered = 0.95f * speed + 0.05f * turned * 1e6f / (now - measuredAt);
    noInterrupts();
    angle = found;
    speed = filtered;
    measuredAt = now;
    interrupts();
  }

  void refresh() {
    // A column takes 134 µs and the timer ticks every 125, so every other tick is of no use.
    if (busy(spi0) || busy(spi1)) return;
    float ahead = angle + speed * 1e-6f * (micros() - measuredAt);
    uint32_t column = (uint32_t)(ahead * (COLUMNS / TAU) + COLUMNS) % COLUMNS;
    send(spi0, column);
    send(spi1, column);
  }

expect:
  findings: [late-latch, flicker]
  noFindings: [bus-overrun, overrun, drift]
  fields:
    rotor.finalRpm: [300, 3]
    tasks.refresh.releases: 8000
    tasks.measure.releases: 500
    image.offsetDeg: { min: 0, max: 2 }
