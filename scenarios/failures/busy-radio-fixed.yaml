name: The columns get their own core
description: The second core sends the columns, and the radio keeps the first.

extends: busy-radio

firmware:
  parts:
    loop: |
      void loop1() {
        showColumn();
      }

expect:
  verdict: holds
  fields: { findings.length: 0 }
