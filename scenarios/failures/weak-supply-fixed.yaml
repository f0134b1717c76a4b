name: A supply that carries white
description: A 3 A supply holds the rail up.

extends: weak-supply

power: { limit: 3 A }

expect:
  verdict: holds
  fields: { findings.length: 0, power.minVolts: [4.6, 0.02] }
