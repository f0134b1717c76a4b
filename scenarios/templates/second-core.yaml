name: A second core for output
description: One core polls and sends columns, and the other is free for the sensor, a radio and drawing.

extends: ../parts/rig.yaml

chip: rp2040

buses:
  spi: { clock: 15.625 MHz }

tasks:
  onHall: { trigger: hall, priority: 0 }
  radio: { every: 10 ms, jitter: 5 ms, work: [300 us, 900 us], priority: 1, background: true }

firmware:
  parts:
    hall: { file: ../parts/time-the-turn.c }
    show: { file: ../parts/second-core.c }

expect:
  verdict: holds
  fields: { findings.length: 0, revolutions.*.columnsShown: { min: 179 } }
