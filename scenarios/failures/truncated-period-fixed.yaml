name: The column time keeps its fraction
description: Dividing as a float closes the gap.

extends: truncated-period

firmware:
  parts:
    pace: |
      float columnTime(uint32_t period) {
        return period / (float)COLUMNS;
      }

expect:
  verdict: holds
  fields: { findings.length: 0 }
