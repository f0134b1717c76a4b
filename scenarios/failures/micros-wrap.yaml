name: A comparison that fails when micros() wraps
description: The picture freezes after 71.6 minutes, when micros() goes back to 0.

extends: poll

chip:
  uptime: 4294.4 s # micros() wraps 567 ms into the run

firmware:
  parts:
    due: |
      bool isDue(uint32_t now, uint32_t last, uint32_t wait) {
        return now >= last + wait;
      }
    show: |
      uint32_t lastLook;
      int32_t shown = -1;

      // Looks at the angle at most every 20 µs.
      void loop() {
        work(25); // the rest of the sketch
        uint32_t now = micros();
        if (!isDue(now, lastLook, 20)) return;
        lastLook = now;
        int32_t column = columnNow();
        if (column == shown) return;
        shown = column;
        send(spi, column);
      }

expect:
  verdict: fails
  findings: [stall]
  fields:
    findings.0.firstAtUs: [567296, 250] # 2^32 µs less the uptime
