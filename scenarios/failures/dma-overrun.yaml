name: DMA is still sending the last column
description: The sender waits for the bus, because DMA frees the CPU but is no faster on the wire.

extends: timer-reload

buses:
  spi: { dma: true, clock: 4.5 MHz } # 242 µs a column

expect:
  verdict: fails
  findings: [bus-overrun]
  fields:
    findings.0.fix: { contains: '136 columns' } # 33,520 µs / (241.8 µs + 3.6 µs for the hall handler)
