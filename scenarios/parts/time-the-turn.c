volatile uint32_t lastEdge, period;

// Once a turn: note when, and how long the turn took.
void onHall() {
  uint32_t now = micros();
  if (lastEdge != 0) period = now - lastEdge;
  lastEdge = now;
}
