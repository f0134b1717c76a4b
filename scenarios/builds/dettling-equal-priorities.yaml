name: Dettling's display, with equal priorities
description: As in his public code, neither handler can cut in, yet a tick left pending gives the same 3.6°.

# That this caused his jumps is our inference. A tick that comes while the hall handler runs, or waits
# its turn, stays pending across the restart and sends column 0 a whole column early.
extends: dettling-as-told

duration: 4 s

rotor:
  profile: [[0 s, 1790 rpm], [4 s, 1811 rpm]]

tasks:
  sendData: { priority: 0 }

expect:
  verdict: fails
  findings: [race, jitter]
  fields:
    findings.0.variable: pixelTimer
    image.jitterDeg: [3.6, 0.8]
