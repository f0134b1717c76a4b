# The SSoS multiplexing handler: four 7-segment units, lit in turn by a timer interrupt. Not a rotor.

duration: 300 ms
chip: atmega328p # assumed

pins:
  rows: { bits: 8 } # segments a to g, and the dot
  commons: { bits: 4 } # one for each unit

segments: { rows: rows, commons: commons }

tasks:
  onTick: { trigger: tickTimer }

timers:
  tickTimer: { period: 1 ms }

firmware:
  parts:
    settings: ''
    display: { file: ssos-display.c }
