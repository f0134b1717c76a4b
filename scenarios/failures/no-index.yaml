name: Columns by the clock alone
description: With no sensor the picture turns slowly, at the pace of the chip's clock error.

extends: ../parts/rig.yaml

chip: { ppm: 2000 } # it runs on its internal oscillator

rotor:
  speed: 1800 rpm # held exactly, as by a synchronous motor

sensors: null

timers:
  columnTimer: { period: 185.185 us } # 1 / (30 × 180) s

tasks:
  show: { trigger: columnTimer, priority: 1 }

firmware:
  parts:
    show: |
      uint16_t column = 1;

      void show() {
        send(spi, column);
        column = (column + 1) % COLUMNS;
      }

expect:
  verdict: fails
  findings: [drift]
  fields:
    findings.0.message: { contains: '21.6° a second' } # 2000 ppm of 30 × 360°
