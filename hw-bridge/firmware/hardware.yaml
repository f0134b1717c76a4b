# The rotor that rotor.c is written for. The motor's figures are assumed, not measured: a small 12 V
# brushed motor turning a light blade, with a time constant of 0.56 s.
duration: 2 s
chip: atmega328p
rotor:
  inertia: 3e-4 kg*m^2
  drag: 1e-7 Nm*s^2
  startAngle: 90 deg
  motor:
    voltage: 12 V
    resistance: 3 ohm
    inductance: 1 mH
    torqueConstant: 40 mNm/A
    inertia: 10 g*cm^2
    noLoadCurrent: 60 mA
    duty: 0 %
sensors:
  hall: { type: hall, jitter: 2 us }
buses:
  leds: { driver: tlc5927, clock: 8 MHz }
display:
  columns: 100
  arms:
    - { bus: leds, leds: 16, innerRadius: 15 mm, pitch: 6 mm }
