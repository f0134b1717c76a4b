name: Reload a timer at the hall edge
description: Each hall edge restarts a column timer, with the period of the last turn.

extends: ../parts/rig.yaml

timers:
  columnTimer: {}

tasks:
  # At one priority neither can cut into the other, so they can share `column`.
  onHall: { trigger: hall, priority: 1 }
  show: { trigger: columnTimer, priority: 1 }

firmware:
  parts:
    pace: |
      // A column's time in µs. The fraction matters: it adds up over the turn.
      float columnTime(uint32_t period) {
        return period / (float)COLUMNS;
      }
    hall: |
      uint32_t lastEdge;
      uint16_t column;

      void onHall() {
        uint32_t now = micros();
        uint32_t period = now - lastEdge;
        bool isFirst = lastEdge == 0;
        lastEdge = now;
        if (isFirst) return;
        startTimer(columnTimer, columnTime(period));
        clearPending(show); // a tick of the old turn may be waiting
        column = 0;
        release(show); // column 0 is due now
      }
    show: |
      void show() {
        send(spi, column);
        if (++column == COLUMNS) stopTimer(columnTimer);
      }

expect:
  verdict: holds
  fields: { findings.length: 0, revolutions.*.columnsShown: 180 }
