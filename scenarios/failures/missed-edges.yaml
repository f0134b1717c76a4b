name: The hall sensor misses the magnet
description: After a missed edge the period reads double, and half the picture fills a whole turn.

extends: free-timer

sensors:
  hall: { missRate: 15 % }

expect:
  verdict: fails
  findings: [missed-pulse, warp]
  fields: { findings.0.kind: missed-pulse }
