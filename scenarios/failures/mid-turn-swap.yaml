name: The frame buffer is swapped in mid-turn
description: Moving content shows a seam, because each frame goes up as soon as it is drawn.

extends: timer-reload

display:
  content: rings # they move outward from frame to frame

tasks:
  draw: { every: 40 ms, priority: 2 }

firmware:
  parts:
    draw: |
      void draw() {
        work(4000);
        swapBuffers();
      }

expect:
  verdict: fails
  findings: [seam]
