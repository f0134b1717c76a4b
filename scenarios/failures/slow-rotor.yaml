name: Too slow for the eye
description: At 600 rpm one arm paints each point 10 times a second, and the picture flickers.

extends: timer-reload

settle: 300 ms

rotor:
  speed: 600 rpm

expect:
  verdict: holds
  findings: [flicker]
