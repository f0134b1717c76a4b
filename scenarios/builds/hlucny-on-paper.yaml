name: Hlucny's spinner, as he reckoned it
description: His design with no gap between bytes. Even so, the rounded Δθ asks for 20 more columns than fit.

extends: ../parts/hlucny.yaml

buses:
  spi0: { byteGap: 0 }
  spi1: { byteGap: 0 }

display:
  step: 0.0035 rad

timers:
  refreshTimer: { period: 112.64 us } # 1760 bits at 15.625 MHz, back to back

firmware: |
  #define TURN 200000 // µs; the design takes the speed as known

  void refresh() {
    uint32_t column = micros() % TURN * COLUMNS / TURN;
    send(spi0, column);
    send(spi1, column);
  }

expect:
  verdict: fails
  findings: [skipped-columns, late-latch, pwm, flicker]
  noFindings: [bus-overrun, memory]
  fields:
    buses.spi0.bits: 1760
    buses.spi0.transferUs: 112.64
    revolutions.*.columnsShown: [1775.5, 0.5]
    budget.columns: 1795
    budget.buses.spi0.maxColumns: 1775
    budget.buses.spi0.columnsPerSecond: [8877.84, 0.01]
    budget.buses.spi0.minStepRad: [0.0035, 0.00005]
    budget.buses.spi0.tableBytesAtMinStep: 564631
