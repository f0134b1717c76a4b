name: A table for the way it turns
description: With the columns in the other order, the picture reads right.

extends: mirrored

display:
  direction: ccw

expect:
  verdict: holds
  fields: { findings.length: 0 }
