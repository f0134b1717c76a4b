name: A ready-framed column in one call
description: With the bytes prepared in the table, the overhead all but goes.

extends: library-overhead

buses:
  spi: { overhead: 10 us }

expect:
  verdict: holds
  fields: { findings.length: 0 }
