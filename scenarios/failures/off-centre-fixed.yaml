name: The board is centred
description: Each arm's rings fall midway between the other's.

extends: off-centre

display:
  arms:
    - { bus: spi, leds: 16, innerRadius: 7 mm, pitch: 7 mm }
    - { bus: spi, leds: 16, innerRadius: 10.5 mm, pitch: 7 mm, angle: 180 deg }

expect:
  verdict: holds
  fields: { findings.length: 0 }
