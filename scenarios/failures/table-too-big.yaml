name: The table does not fit the flash
description: 720 columns of 24-bit colour need more than a Blue Pill's 64 kB.

extends: timer-reload

rotor:
  speed: 1000 rpm

display:
  columns: 720

expect:
  verdict: fails
  findings: [memory]
  fields: { budget.tableBytes: 69120 }
