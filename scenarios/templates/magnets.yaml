name: Count several magnets
description: Six magnets reload the column timer six times a turn, so it follows a changing speed.

extends: ../parts/rig.yaml

rotor:
  wander: { amount: 2 %, over: 300 ms }

sensors:
  hall: { angle: -30 deg } # one more magnet, on its own track, tells which sector is first
  sector: { type: hall, magnets: 6 }

timers:
  columnTimer: {}

tasks:
  onIndex: { trigger: hall, priority: 1 }
  onSector: { trigger: sector, priority: 1 }
  show: { trigger: columnTimer, priority: 1 }

firmware: |
  #define MAGNETS 6

  uint32_t lastEdge;
  uint16_t column, sectorEnd;
  int8_t nextSector = -1;

  void onIndex() {
    nextSector = 0;
  }

  void onSector() {
    uint32_t now = micros();
    uint32_t period = now - lastEdge;
    lastEdge = now;
    if (nextSector < 0) return;
    column = (uint32_t)nextSector * COLUMNS / MAGNETS;
    sectorEnd = (uint32_t)++nextSector * COLUMNS / MAGNETS;
    startTimer(columnTimer, period * MAGNETS / (float)COLUMNS);
    clearPending(show); // a tick of the old sector may be waiting
    release(show);
  }

  void show() {
    send(spi, column);
    if (++column >= sectorEnd) stopTimer(columnTimer);
  }

expect:
  verdict: holds
  fields: { findings.length: 0, revolutions.*.columnsShown: { min: 179 } }
