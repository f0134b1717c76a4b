name: The time is older than the hall timestamp
description: The picture jumps by about 180° when the hall handler runs between two reads in the main loop.

# The loop reads the time and, a little later, the hall timestamp. If the magnet passes in between,
# "now - lastEdge" is a small negative number, which an unsigned variable holds as nearly 2^32.
# Where that lands in the turn depends on the period; at 1600 rpm it is 166°.
extends: ../parts/rig.yaml

rotor:
  speed: 1600 rpm

timers:
  columnTimer: {}

tasks:
  onHall: { trigger: hall, priority: 0 }
  show: { trigger: columnTimer, priority: 1 }

firmware:
  parts:
    hall: { file: ../parts/time-the-turn.c }
    show: |
      volatile uint16_t column;
      uint32_t seenEdge;

      void show() {
        send(spi, column);
        column = (column + 1) % COLUMNS;
      }

      // Once a turn, put the columns back in step with the rotor.
      void resync(uint32_t now, uint32_t edge) {
        if (edge == seenEdge || period == 0) return;
        seenEdge = edge;
        noInterrupts();
        column = (now - edge) % period * COLUMNS / period;
        startTimer(columnTimer, period / (float)COLUMNS);
        clearPending(show);
        release(show);
        interrupts();
      }
    loop: |
      void loop() {
        work(5, 15); // other chores
        uint32_t now = micros();
        work(4); // check the buttons
        resync(now, lastEdge);
      }

expect:
  verdict: fails
  findings: [race, jitter]
  fields:
    findings.0.variable: lastEdge
    image.jitterDeg: [166, 4]
