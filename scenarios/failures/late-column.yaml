name: SK9822 sold as APA102
description: Each column shows one transfer late, because an SK9822 waits for the next start frame.

extends: timer-reload

buses:
  spi: { driver: sk9822 }

display:
  columns: 120

expect:
  findings: [late-latch]
  fields:
    image.offsetDeg: [3.05, 0.1] # a whole column
