name: A difference survives the wrap
description: Unsigned subtraction gives the time that has passed, wrap or no wrap.

extends: micros-wrap

firmware:
  parts:
    due: |
      bool isDue(uint32_t now, uint32_t last, uint32_t wait) {
        return now - last >= wait;
      }

expect:
  verdict: holds
  fields: { findings.length: 0 }
