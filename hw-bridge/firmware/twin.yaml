name: bridge-rotor
description: A model of the rotor that the bridge's firmware drives, for a mirror to run on measured edges.
extends: hardware.yaml
# A mirror replaces these with the speed and duty that the device reports.
rotor:
  speed: 900 rpm
  motor: { duty: 33.5 % }
timers:
  columnTimer: {}
tasks:
  onHall: { trigger: hall, priority: 1 }
  onColumn: { trigger: columnTimer, priority: 2 }
firmware: |
  #define SLOWEST_US 500000
  uint32_t lastEdge;
  bool hasEdge;
  int column;

  void onHall() {
    uint32_t now = micros();
    uint32_t period = now - lastEdge;
    bool isTimed = hasEdge && period <= SLOWEST_US;
    lastEdge = now;
    hasEdge = true;
    stopTimer(columnTimer);
    clearPending(onColumn);
    if (!isTimed) {
      blank(leds);
      return;
    }
    startTimer(columnTimer, period * (1.0 / COLUMNS));
    send(leds, 0);
    column = 1;
  }

  void onColumn() {
    if (column < COLUMNS) send(leds, column);
    if (column++ > COLUMNS) {
      blank(leds);
      stopTimer(columnTimer);
    }
  }
