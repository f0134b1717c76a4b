name: The frame buffer is swapped at the index
description: A drawn frame waits for column 0.

extends: mid-turn-swap

firmware:
  parts:
    show: |
      volatile bool frameReady;

      void show() {
        if (column == 0 && frameReady) {
          swapBuffers();
          frameReady = false;
        }
        send(spi, column);
        if (++column == COLUMNS) stopTimer(columnTimer);
      }
    draw: |
      void draw() {
        work(4000);
        frameReady = true;
      }

expect:
  verdict: holds
  fields: { findings.length: 0 }
