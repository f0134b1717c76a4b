name: The last period follows the speed
description: With the last period in place of a long average, the wedge closes.

extends: lagging-period

firmware:
  parts:
    pace: |
      float columnTime(uint32_t period) {
        return period / (float)COLUMNS;
      }

expect:
  verdict: holds
  noFindings: [warp, seam]
