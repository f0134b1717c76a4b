name: The column time drops its fraction
description: The picture ends early and leaves a gap at the index, because period / COLUMNS is rounded down.

# 29,877 µs over 360 columns is 82.99 µs. The timer gets 82, so the picture is 1.2 % short.
extends: timer-reload

rotor:
  speed: 2008.2 rpm

display:
  columns: 360

firmware:
  parts:
    pace: |
      float columnTime(uint32_t period) {
        return period / COLUMNS;
      }

expect:
  verdict: fails
  findings: [seam]
  fields:
    findings.0.message: { contains: '4.4°' } # 360° × 0.99 / 82
