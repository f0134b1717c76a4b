name: A column takes longer than its tick
description: Deadlines are missed and ticks are lost, because the bus is too slow for the column rate.

extends: free-timer

buses:
  spi: { clock: 4.5 MHz } # 242 µs a column

expect:
  verdict: fails
  findings: [overrun, lost-interrupt, skipped-columns]
