#define UNITS 4

const char content[] = "ABCD";
const uint8_t glyphs[UNITS] = { 0x77, 0x7C, 0x39, 0x5E };
uint8_t slot, unit, frame;

// What the pins show, and a log of it for the first TICKS ticks.
char loaded, enabled = '-';
char ticks[5][TICKS];
volatile uint8_t logged;

void loadRows() {
  digitalWrite(commons, 0); // dark while the rows change
  digitalWrite(rows, glyphs[unit]);
  loaded = content[unit];
}

void enableUnit(bool lit) {
  digitalWrite(commons, lit ? 1 << unit : 0);
  enabled = lit ? '0' + unit : '-';
}

void endTick() {
  if (logged < TICKS) {
    ticks[0][logged] = '0' + slot;
    ticks[1][logged] = '0' + unit;
    ticks[2][logged] = '0' + frame;
    ticks[3][logged] = loaded;
    ticks[4][logged] = enabled;
    logged++;
  }
  if (++slot < SLOTS) return;
  slot = 0;
  if (++unit < UNITS) return;
  unit = 0;
  frame = (frame + 1) % FRAMES;
}

void printRow(const char label[], uint8_t row) {
  print(label);
  for (uint8_t tick = 0; tick < TICKS; tick++) {
    if (FRAMES > 1 && tick % (SLOTS * UNITS * FRAMES) == 0) {
      if (tick > 0) print("]");
      print("[");
    } else if (tick % (SLOTS * UNITS) == 0) print("|");
    else if (SLOTS > 1 && tick % SLOTS == 0) print(" ");
    print(ticks[row][tick]);
  }
  println("");
}

void setup() {
  while (logged < TICKS) delay(1);
  if (SLOTS > 1) printRow("slot  : ", 0);
  printRow("unit  : ", 1);
  if (FRAMES > 1) printRow("frame : ", 2);
  printRow("rows  : ", 3);
  printRow("column: ", 4);
}
