name: The timestamp is read with interrupts off
description: The handler waits until all four bytes are read.

extends: torn-timestamp

firmware:
  parts:
    read: |
      uint32_t readEdge() {
        noInterrupts();
        uint32_t edge = lastEdge;
        interrupts();
        return edge;
      }

expect:
  verdict: holds
  fields: { findings.length: 0 }
