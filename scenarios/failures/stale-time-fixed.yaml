name: The timestamp is read before the time
description: Reading the hall timestamp first means that the time can never be the older of the two.

extends: stale-time

firmware:
  parts:
    loop: |
      void loop() {
        work(5, 15); // other chores
        uint32_t edge = lastEdge;
        work(4); // check the buttons
        resync(micros(), edge);
      }

expect:
  verdict: holds
  noFindings: [race, jitter]
