name: Count encoder lines
description: An encoder line for each column, so the picture holds at any speed.

extends: ../parts/rig.yaml

rotor:
  ripple: { amount: 2 % } # an encoder follows this; one magnet could not

sensors:
  hall: { angle: -0.01 deg } # the index comes just before line 0
  lines: { type: encoder, lines: 180 } # as many as there are columns

tasks:
  onIndex: { trigger: hall, priority: 0 }
  onLine: { trigger: lines, priority: 0 }
  show: { priority: 1 }

firmware: |
  volatile uint16_t position;
  volatile bool atIndex, found;

  void onIndex() {
    atIndex = found = true;
  }

  // Counting is urgent and short, so a slow transfer never loses a line.
  void onLine() {
    position = atIndex ? 0 : position + 1;
    atIndex = false;
    if (found) release(show);
  }

  void show() {
    send(spi, position);
  }

expect:
  verdict: holds
  fields: { findings.length: 0, revolutions.*.columnsShown: 180 }
