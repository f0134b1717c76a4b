name: Each column is timed from the index
description: An overshoot delays one column, and no more.

extends: relative-waits

firmware:
  parts:
    due: |
      uint32_t nextDue(uint16_t column, uint32_t elapsed) {
        return (column + 1) * period / COLUMNS;
      }

expect:
  verdict: holds
  fields: { findings.length: 0 }
