name: Dettling's display while it spins up
description: The picture warps until the speed settles, because the period is always one turn old.

extends: dettling

duration: 800 ms
settle: 0 s

rotor:
  # He names no motor. This one is assumed, and ends near 30 rev/s.
  inertia: 5e-4 kg*m^2
  motor: { voltage: 10.4 V, resistance: 2.45 ohm, inductance: 0.513 mH, torqueConstant: 53.8 mNm/A, noLoadCurrent: 78.6 mA }

expect:
  verdict: fails
  findings: [warp]
