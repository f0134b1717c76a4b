name: FEUP's display at 10 rev/s
description: At half the speed the FEUP display's load is 65 %, and every deadline holds.

# Their remedy, and the second schedule in their report. It costs a steady picture: 10 turns a second flicker.
extends: feup-20

rotor:
  speed: 10 rev/s

expect:
  verdict: holds
  findings: [flicker]
  noFindings: [overrun, lost-interrupt, skipped-columns]
  fields:
    cpuLoad: [0.65, 0.001]
    tasks.sendColors.responseUs.max: 130
    revolutions.1.columnsShown: 500
