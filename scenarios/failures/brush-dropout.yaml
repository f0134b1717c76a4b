name: The brush lifts
description: The pattern freezes now and then, when a slip-ring dropout outlasts the capacitor.

extends: timer-reload

power:
  voltage: 5 V
  resistance: 0.2 ohm
  capacitor: 47 uF
  dropouts:
    - { angle: 200 deg, length: 2 ms, rate: 10 % }

expect:
  verdict: fails
  findings: [power, stall]
