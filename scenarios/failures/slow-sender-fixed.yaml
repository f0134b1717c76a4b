name: A faster bus
description: At 18 MHz a column is out before the next tick.

extends: slow-sender

buses:
  spi: { clock: 18 MHz }

expect:
  verdict: holds
  fields: { findings.length: 0 }
