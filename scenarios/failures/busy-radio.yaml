name: The radio steals the CPU
description: A few columns vanish each time that the radio runs, or a column is slow to render.

extends: ../parts/rig.yaml

chip: esp32

buses:
  spi: { clock: 20 MHz, overhead: 9 us }

tasks:
  onHall: { trigger: hall, priority: 0 }
  radio: { every: 10 ms, jitter: 5 ms, work: [400 us, 1200 us], priority: 1, background: true } # assumed

firmware:
  parts:
    hall: { file: ../parts/time-the-turn.c }
    show: |
      int32_t shown = -1;

      void showColumn() {
        work(2);
        uint32_t edge = lastEdge;
        uint32_t turn = period;
        uint32_t elapsed = micros() - edge;
        if (turn == 0 || edge != lastEdge) return;
        int32_t column = elapsed % turn * COLUMNS / turn;
        if (column == shown) return;
        shown = column;
        work(20, 110); // render it
        send(spi, column);
      }
    loop: |
      void loop() {
        showColumn();
      }

expect:
  verdict: fails
  findings: [skipped-columns]
