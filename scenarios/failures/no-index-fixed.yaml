name: A hall sensor sets the columns back
description: One edge a turn restarts the count, so the clock error never adds up.

extends: no-index

sensors:
  hall: { type: hall }

tasks:
  onHall: { trigger: hall, priority: 1 }

firmware:
  parts:
    hall: |
      void onHall() {
        startTimer(columnTimer, 185.185);
        clearPending(show);
        column = 1;
      }

expect:
  verdict: holds
  fields: { findings.length: 0 }
