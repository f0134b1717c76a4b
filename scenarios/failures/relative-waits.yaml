name: Each wait starts when the last one ended
description: The picture overruns the index, because every wait adds its overshoot to the next.

extends: ../parts/rig.yaml

tasks:
  onHall: { trigger: hall, priority: 0 }

firmware:
  parts:
    hall: { file: ../parts/time-the-turn.c }
    due: |
      // When the column after this one is due, in µs from the index.
      uint32_t nextDue(uint16_t column, uint32_t elapsed) {
        return elapsed + period / COLUMNS;
      }
    loop: |
      uint32_t seenEdge, due;
      uint16_t column;

      void loop() {
        work(12); // the rest of the sketch, and so the overshoot
        uint32_t edge = lastEdge;
        if (edge != seenEdge) column = due = 0;
        seenEdge = edge;
        uint32_t elapsed = micros() - edge;
        if (period == 0 || column == COLUMNS || elapsed < due) return;
        send(spi, column);
        due = nextDue(column++, elapsed);
      }

expect:
  verdict: fails
  findings: [seam, skipped-columns]
