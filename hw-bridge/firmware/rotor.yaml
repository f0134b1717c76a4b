name: emulated-rotor
description: The shipped firmware on an emulated ATmega328P. This is what "--port emulated" talks to.
extends: hardware.yaml
rotor:
  motor: { pin: D5 }
sensors:
  hall: { pin: D2 }
buses:
  leds: { latchPin: D9 }
firmware: { hex: rotor.hex }
