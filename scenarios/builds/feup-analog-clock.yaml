name: FEUP POV 2D as an analogue clock
description: The FEUP display's analogue clock, with the colours of its numerals and hands set over the serial line.

extends: feup

serial:
  script: [[10 ms, SCLK 100935], [30 ms, NCLR 0FF], [50 ms, PCLR F80], [70 ms, MODE ACLK]]

expect:
  verdict: holds
  fields:
    tasks.readClock.releases: 1
