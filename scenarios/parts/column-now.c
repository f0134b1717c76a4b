// The column that the arm is at, or -1 until the speed is known.
int32_t columnNow() {
  noInterrupts(); // the three values must belong to the same turn
  uint32_t elapsed = micros() - lastEdge;
  uint32_t turn = period;
  interrupts();
  return turn == 0 ? -1 : elapsed % turn * COLUMNS / turn;
}
