name: A smoothed period lags the speed
description: A wedge late in the turn opens and closes, because the averaged period trails a wandering speed.

extends: timer-reload

duration: 3 s

rotor:
  wander: { amount: 2 %, over: 700 ms }

firmware:
  parts:
    pace: |
      float smoothed;

      float columnTime(uint32_t period) {
        smoothed = smoothed == 0 ? period : smoothed + (period - smoothed) / 32;
        return smoothed / COLUMNS;
      }

expect:
  verdict: fails
  findings: [warp]
