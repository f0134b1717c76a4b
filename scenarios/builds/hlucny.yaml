name: Hlucny's spinner, as designed
description: His design on a real RP2040, whose gap after each byte stretches a column from 113 to 134 µs.

extends: hlucny-on-paper

buses:
  spi0: { byteGap: null }
  spi1: { byteGap: null }

expect:
  verdict: fails
  findings: [bus-overrun, skipped-columns, late-latch, pwm, flicker]
  fields:
    buses.spi0.transferUs: [134, 0.5]
