name: Reload a timer with a smoothed period
description: As timer-reload, but the period is averaged over a few turns to tame a noisy sensor.

# Smoothing trades noise for lag. "lagging-period" shows too much of it.
extends: timer-reload

sensors:
  hall: { jitter: 15 us }

firmware:
  parts:
    pace: |
      float smoothed;

      float columnTime(uint32_t period) {
        smoothed = smoothed == 0 ? period : smoothed + (period - smoothed) / 4;
        return smoothed / COLUMNS;
      }

expect:
  verdict: holds
  fields: { findings.length: 0, image.jitterDeg: { max: 0.8 } }
