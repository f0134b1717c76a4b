name: Safe framing
description: Zeros at the end of each column make every LED of the family show it at once.

extends: late-column

buses:
  spi: { framing: safe }

expect:
  verdict: holds
  fields: { findings.length: 0, image.offsetDeg: { max: 0.8 } }
