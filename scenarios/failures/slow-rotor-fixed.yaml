name: A second arm on the same rings
description: Two arms paint each point twice a turn.

extends: slow-rotor

display:
  arms:
    - { bus: spi, leds: 32, innerRadius: 7 mm, pitch: 3.5 mm }
    - { bus: spi, leds: 32, innerRadius: 7 mm, pitch: 3.5 mm, angle: 180 deg }

expect:
  verdict: holds
  fields: { findings.length: 0 }
