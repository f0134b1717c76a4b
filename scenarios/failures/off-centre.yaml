name: The board sits off centre
description: Two interleaved arms paint uneven rings, because the board is not centred on the shaft.

# One board carries both arms, so what moves one outward moves the other inward.
extends: timer-reload

display:
  arms:
    - { bus: spi, leds: 16, innerRadius: 7 mm, pitch: 7 mm, shift: 2 mm, sideways: 2 mm }
    - { bus: spi, leds: 16, innerRadius: 10.5 mm, pitch: 7 mm, angle: 180 deg, shift: -2 mm, sideways: -2 mm }

expect:
  findings: [warp]
