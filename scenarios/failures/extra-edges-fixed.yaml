name: A gate ignores early edges
description: Edges that come too soon to be a turn are ignored.

extends: extra-edges

firmware:
  parts:
    hall: { file: ../parts/gate-the-edges.c }

expect:
  verdict: holds
  fields: { findings.length: 0 }
