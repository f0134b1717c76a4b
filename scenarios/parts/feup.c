volatile uint16_t position;
volatile bool lineReady;
char line[16];
uint8_t lineLength, picture;

void countLine() {
  work(6.8);
  position = position + 1 < COLUMNS ? position + 1 : 0;
}

void sendColors() {
  noInterrupts();
  uint16_t column = position;
  interrupts();
  send(spi, column);
}

// Reads the real-time clock, and draws the clock faces again.
void readClock() {
  work(57.3);
  swapBuffers();
}

// One interrupt for each byte. The main program takes the whole line.
void receive() {
  char next = serialRead();
  if (lineReady) return;
  if (next != '\n' && lineLength < sizeof line - 1) line[lineLength++] = next;
  if (next == '\n') {
    line[lineLength] = 0;
    lineLength = 0;
    lineReady = true;
  }
}

bool says(const char text[]) {
  return strncmp(line, text, strlen(text)) == 0;
}

uint32_t twoDigits(uint8_t at) {
  return 10 * (line[at] - '0') + line[at + 1] - '0';
}

// One hex digit each for red, green and blue. The report does not give the form, so this is assumed.
uint32_t color() {
  uint32_t rgb = 0;
  for (uint8_t at = 5; at < 8; at++) rgb = rgb << 8 | 17 * (line[at] - (line[at] > '9' ? 'A' - 10 : '0'));
  return rgb;
}

void printTwoDigits(uint8_t value) {
  if (value < 10) print("0");
  print((int)value);
}

void printTime() {
  uint32_t seconds = timeOfDay();
  printTwoDigits(seconds / 3600);
  print(":");
  printTwoDigits(seconds / 60 % 60);
  print(":");
  printTwoDigits(seconds % 60);
  println("");
}

void obey() {
  if (says("SCLK ")) setTimeOfDay(3600 * twoDigits(5) + 60 * twoDigits(7) + twoDigits(9));
  else if (says("GCLK")) printTime();
  else if (says("MODE PICT")) selectContent(picture);
  else if (says("MODE DCLK")) selectContent(digital);
  else if (says("MODE ACLK")) selectContent(analog);
  else if (says("NCLR ")) setColor(0, color());
  else if (says("PCLR ")) setColor(1, color());
  else if (says("SPIC ")) selectContent(picture = line[5] == '1');
  else if (says("HELP")) println("SCLK hhmmss, GCLK, MODE PICT|DCLK|ACLK, NCLR rgb, PCLR rgb, SPIC n, HELP");
  else println("Unknown command; try HELP");
}

void loop() {
  if (!lineReady) return;
  obey();
  lineReady = false;
}
