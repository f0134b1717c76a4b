name: Clocked LEDs leave interrupts on
description: APA102 take their time from the clock wire, so the transfer can be interrupted.

extends: slow-millis

buses:
  strip: { driver: apa102, clock: 4 MHz, framing: safe }

expect:
  verdict: holds
  noFindings: [clock-loss]
  fields:
    watch.-1.values.clockMs: 1990
