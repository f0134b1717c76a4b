name: A free timer looks the angle up
description: A timer ticks at a fixed rate, and each tick sends the column that the time implies.

# The timer never changes, so there is nothing to race over. A column is up to one tick late.
extends: ../parts/rig.yaml

timers:
  tick: { period: 80 us } # longer than a transfer, shorter than a column

tasks:
  onHall: { trigger: hall, priority: 0 }
  show: { trigger: tick, priority: 1 }

firmware:
  parts:
    hall: { file: ../parts/time-the-turn.c }
    angle: { file: ../parts/column-now.c }
    show: |
      int32_t shown = -1;

      void show() {
        int32_t column = columnNow();
        if (column == shown) return;
        shown = column;
        send(spi, column);
      }

expect:
  verdict: holds
  fields: { findings.length: 0, revolutions.*.columnsShown: { min: 179 } }
