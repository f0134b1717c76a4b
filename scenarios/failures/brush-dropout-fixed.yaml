name: A capacitor rides the dropout out
description: 2200 µF carry the LEDs and the chip until the brush lands.

extends: brush-dropout

power: { capacitor: 2200 uF }

expect:
  verdict: holds
  fields: { findings.length: 0, power.brownOuts: 0 }
