name: DMA with double buffering
description: DMA sends one column while the CPU works out the next.

extends: timer-reload

buses:
  spi: { dma: true }

tasks:
  render: { priority: 2 }

firmware:
  parts:
    show: |
      // The buffers swap: DMA takes the filled one, and render() fills the other.
      void show() {
        if (!busy(spi)) send(spi, column); // it is busy only if the index came early
        if (++column == COLUMNS) stopTimer(columnTimer);
        release(render);
      }

      void render() {
        work(100, 150); // with a blocking transfer as well, this would not fit a column
      }

expect:
  verdict: holds
  fields: { findings.length: 0, revolutions.*.columnsShown: 180, cpuLoad: { min: 0.6 } }
