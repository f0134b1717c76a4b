/* The speed loop: a feed-forward from the motor's rough figures, trimmed by a PI controller. */
#include "spintwin_parts.h"

/* Enough to get two edges well within the stall limit, whatever the target. */
#define START_DUTY 0.12f
/* The speed is read once a turn, so the loop may only be as quick as a few turns. */
#define LOOP_TURNS 4.0f
#define MAX_GAIN 3.0f

static uint32_t edge_at, edge_period, last_step_at;
static float trim;

void spintwin_motor_edge(uint32_t at, uint32_t period) {
  edge_at = at;
  edge_period = period;
}

float spintwin_motor_rpm(uint32_t now) {
  uint32_t ticks_per_second = spintwin_setup->ticks_per_second;
  uint32_t waited = spintwin_reached(now, edge_at) ? now - edge_at : 0;
  if (waited > ticks_per_second || edge_period > ticks_per_second) edge_period = 0;
  if (edge_period == 0) return 0;
  return 60.0f * ticks_per_second / (waited > edge_period ? waited : edge_period);
}

void spintwin_motor_reset(uint32_t now) {
  trim = 0;
  last_step_at = now;
}

static float clamp(float value, float low, float high) { return value < low ? low : value > high ? high : value; }

uint16_t spintwin_motor_duty(uint32_t now, uint16_t target_rpm, uint16_t limit) {
  const float step_s = (float)(now - last_step_at) / spintwin_setup->ticks_per_second;
  const float lag_s = spintwin_setup->time_constant_ms / 1000.0f;
  const float rpm = spintwin_motor_rpm(now);
  const float most = limit / 65535.0f;
  /* Speeds are shares of the speed at full duty, so that they are duties too. */
  const float target = (float)target_rpm / spintwin_setup->full_duty_rpm;
  float duty = target + trim;
  last_step_at = now;

  if (rpm == 0) {
    if (duty < START_DUTY) duty = START_DUTY;
  } else {
    const float error = target - rpm / spintwin_setup->full_duty_rpm;
    const float gain = clamp(lag_s * target_rpm / (60.0f * LOOP_TURNS), 0, MAX_GAIN);
    duty += gain * error;
    /* A large error is the rotor's inertia at work; summing all of it would overshoot. */
    const float summed = clamp(error, -target / 16, target / 16);
    if (summed > 0 ? duty < most : duty > 0) trim += summed * step_s * (1 + gain) * (1 + gain) / (4 * lag_s);
  }
  return (uint16_t)(65535.0f * clamp(duty, 0, most) + 0.5f);
}
