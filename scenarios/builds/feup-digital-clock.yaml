name: FEUP POV 2D as a digital clock
description: The FEUP display, set and switched to its digital clock over the serial line.

extends: feup

serial:
  script: [[10 ms, SCLK 124530], [50 ms, MODE DCLK]]

expect:
  verdict: holds
  fields:
    # The clock handler holds one column up by its 60 µs, which only just fits in 200 µs.
    tasks.sendColors.responseUs.max: { min: 185, max: 200 }
