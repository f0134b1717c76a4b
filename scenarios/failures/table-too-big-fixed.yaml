name: Fewer bits a colour
description: At 5 bits a channel the table fits.

extends: table-too-big

display:
  colorBits: 5

expect:
  verdict: holds
  fields: { findings.length: 0, budget.tableBytes: 43200 }
