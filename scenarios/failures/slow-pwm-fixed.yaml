name: LEDs with a fast PWM
description: At 27 kHz, five PWM cycles fit in a column.

extends: slow-pwm

buses:
  spi: { driver: hd107s }

expect:
  verdict: holds
  fields: { findings.length: 0 }
