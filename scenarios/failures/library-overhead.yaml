name: The library takes longer than the wire
description: Columns are skipped and a faster SPI clock gains nothing, because the time goes before each transfer.

extends: poll

buses:
  spi: { overhead: 250 us } # scaling, dithering and a call for each byte

expect:
  verdict: fails
  findings: [clock-limit, skipped-columns]
