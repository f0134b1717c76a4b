#define SHORTEST_TURN 26000 // µs; the motor cannot go this fast

volatile uint32_t lastEdge, period;

void onHall() {
  uint32_t now = micros();
  uint32_t measured = now - lastEdge;
  bool isFirst = lastEdge == 0;
  if (!isFirst && measured < SHORTEST_TURN) return;
  lastEdge = now;
  // After a missed edge, the position is good but the period is not.
  if (!isFirst && (period == 0 || measured < period + period / 2)) period = measured;
}
