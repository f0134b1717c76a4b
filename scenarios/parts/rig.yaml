# The spinner that the templates and most failures share: one arm of 32 APA102 on a Blue Pill.

duration: 1 s
settle: 200 ms # the firmware needs two magnet passes to know the speed
chip: stm32f103

rotor:
  speed: 1790 rpm

sensors:
  hall: { type: hall }

buses:
  spi: { driver: apa102, clock: 18 MHz } # 60 µs a column

display:
  columns: 180 # 186 µs each
  arms:
    - { bus: spi, leds: 32, innerRadius: 7 mm, pitch: 3.5 mm }
