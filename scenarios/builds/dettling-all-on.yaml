name: Dettling's display with every LED on
description: 480 channels at 20 mA draw 9.6 A through the slip rings.

extends: dettling

duration: 300 ms

rotor:
  speed: 30 rev/s

display:
  content: white
  colorBits: 8 # what he would have liked; the drivers are on/off all the same

expect:
  fields:
    power.peakAmps: [9.6, 0.001]
    budget.tableBitsPerSecond: 11520000 # why he kept to 1 bit a channel
