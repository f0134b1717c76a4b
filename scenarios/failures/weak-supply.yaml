name: The LEDs brown the chip out
description: The pattern freezes at the first bright stretch, which draws more than the supply gives.

# The drivers keep their last column when the chip stops, so the load stays and the chip never recovers.
extends: timer-reload

display:
  content: { type: spoke, angle: 90 deg, width: 60 deg } # 32 white LEDs draw 1.92 A

settle: 0 s

power: { voltage: 5 V, limit: 500 mA, capacitor: 470 uF, resistance: 0.2 ohm }

expect:
  verdict: fails
  findings: [power, stall]
  fields:
    power.peakAmps: [1.97, 0.01]
