name: FEUP's clock handler disturbs the picture
description: At 14 rev/s the columns alone would fit, but each run of the clock handler makes several late.

# They ran at "about half" of 20 rev/s and saw the clock faces disturbed. The exact speed is assumed:
# any between 631 and 923 rpm shows it.
extends: feup-analog-clock

duration: 1.7 s

rotor:
  speed: 14 rev/s

expect:
  verdict: fails
  findings: [overrun]
  fields:
    findings.0.firstAtUs: [797900, 200]
    findings.0.message: { contains: readClock }
    tasks.readClock.releases: 2
