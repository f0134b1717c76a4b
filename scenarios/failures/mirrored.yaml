name: The motor turns the other way
description: The picture is mirrored, because the table is made for a clockwise rotor.

extends: timer-reload

rotor:
  direction: ccw

expect:
  verdict: fails
  findings: [warp]
