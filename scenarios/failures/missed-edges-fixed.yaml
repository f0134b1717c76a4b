name: A gate ignores doubled periods
description: A period that is far too long is dropped, and the columns run on at the last good one.

extends: missed-edges

firmware:
  parts:
    hall: { file: ../parts/gate-the-edges.c }

expect:
  verdict: holds
  fields: { findings.length: 0 }
