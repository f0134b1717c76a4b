name: The LEDs' PWM is slower than a column
description: Dimmed strokes break up into dots, because one PWM cycle lasts five columns.

extends: timer-reload

buses:
  spi: { driver: tlc5947 } # 977 Hz

display:
  content: { text: POV, color: '#b0b0b0', background: '#203060' }

expect:
  verdict: holds
  findings: [pwm]
