name: Columns that fit the wire
description: With 135 columns, each is out before the next is due.

extends: dma-overrun

display:
  columns: 135

expect:
  verdict: holds
  fields: { findings.length: 0 }
