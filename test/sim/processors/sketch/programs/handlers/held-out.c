// Handlers that the table of cycles was not fitted to. Keep it so: add others to fit it.
#include <stdbool.h>
#include <stdint.h>

#define ARM 36
#define SECTORS 120

typedef struct {
  uint8_t r, g, b;
} Dot;

volatile uint32_t outNow = 1234567, outLast = 1201000, outPeriod = 33000, outStep, outPort;
volatile uint16_t outSector = 17;
volatile uint8_t outData, outFlags = 2, outLevel = 90;
volatile bool outSynced = true;
uint8_t outWire[4 * ARM + 8], outMono[SECTORS][5], outGlyphs[64][5], outText[16] = "HELLO WORLD 123";
uint32_t outImage[SECTORS][ARM], outHistory[8] = {33000, 33010, 32990, 33100, 32950, 33020, 33005, 32980};
Dot outDots[2 * ARM], outNext[2 * ARM];
int16_t outSines[64] = {0, 25, 50, 74, 98, 120, 142, 162};
uint16_t outLevels[48];

void onIndexPulse(void) {
  uint32_t now = outNow, gap = now - outLast;
  if (gap < 5000) return;
  outLast = now;
  outPeriod = (3 * outPeriod + gap) / 4;
  outStep = outPeriod / SECTORS;
  outSector = 0;
  outSynced = true;
}

void onSectorTick(void) {
  uint16_t sector = outSector + 1;
  if (sector >= SECTORS) sector = 0;
  outSector = sector;
  outFlags |= 1;
}

void fillFromImage(void) {
  const uint32_t *row = outImage[outSector];
  uint8_t *at = outWire + 4;
  for (int led = 0; led < ARM; led++) {
    uint32_t color = row[led];
    *at++ = 0xe0 | outLevel >> 3;
    *at++ = color;
    *at++ = color >> 8;
    *at++ = color >> 16;
  }
}

void fillBothArms(void) {
  unsigned near = outSector, far = (near + SECTORS / 2) % SECTORS;
  for (int led = 0; led < ARM; led++) {
    uint32_t a = outImage[near][led], b = outImage[far][led];
    outDots[ARM + led] = (Dot){a >> 16, a >> 8, a};
    outDots[ARM - 1 - led] = (Dot){b >> 16, b >> 8, b};
  }
}

void spreadMonoBits(void) {
  const uint8_t *bits = outMono[outSector];
  for (int led = 0; led < ARM; led++) {
    uint8_t level = bits[led / 8] & 1 << led % 8 ? 255 : 0;
    outDots[led].r = level;
    outDots[led].g = level / 2;
    outDots[led].b = 0;
  }
}

void showGlyphColumn(void) {
  unsigned column = outSector, letter = column / 6, within = column % 6;
  uint8_t bits = within == 5 || letter >= 16 ? 0 : outGlyphs[(outText[letter] - 32) & 63][within];
  for (int row = 0; row < 8; row++) outPort = bits >> row & 1 ? 1u << (row + 2) : 0;
}

void dropOutliers(void) {
  uint32_t least = UINT32_MAX, most = 0, total = 0;
  for (int at = 0; at < 8; at++) {
    uint32_t period = outHistory[at];
    total += period;
    if (period < least) least = period;
    if (period > most) most = period;
  }
  outPeriod = (total - least - most) / 6;
}

void dimTowardsHub(void) {
  for (int led = 0; led < ARM; led++) {
    unsigned share = (led + 1) * 255 / ARM;
    outNext[led].r = outDots[led].r * share >> 8;
    outNext[led].g = outDots[led].g * share >> 8;
    outNext[led].b = outDots[led].b * share >> 8;
  }
}

void clockOutLevels(void) {
  for (int channel = 23; channel >= 0; channel--)
    for (int bit = 11; bit >= 0; bit--) {
      outPort = outLevels[channel] >> bit & 1;
      outPort = 2;
    }
}

void sumFrame(void) {
  uint8_t low = 0, high = 0;
  for (unsigned at = 0; at < sizeof outWire; at++) {
    low += outWire[at];
    high += low;
  }
  outData = low ^ high;
}

void drawWave(void) {
  int height = ARM / 2 + outSines[(outSector + outLevel) & 63] * (ARM / 2) / 256;
  for (int led = 0; led < ARM; led++) {
    int away = led > height ? led - height : height - led;
    outDots[led].b = away < 3 ? 255 - 80 * away : 0;
  }
}

void rotateRow(void) {
  uint32_t *row = outImage[outSector], first = row[0];
  for (int led = 0; led + 1 < ARM; led++) row[led] = row[led + 1] ^ 1;
  row[ARM - 1] = first;
}

void drawGauge(void) {
  unsigned rpm = 60000000 / outPeriod, lit = rpm * ARM / 3000;
  for (unsigned led = 0; led < ARM; led++) {
    outDots[led].r = led < lit && led > 24 ? 200 : 0;
    outDots[led].g = led < lit && led <= 24 ? 200 : 0;
  }
}

void sectorFromClock(void) {
  uint32_t elapsed = outNow - outLast, period = outPeriod;
  if (!outSynced || elapsed > 2 * period) return;
  uint16_t sector = elapsed * SECTORS / period % SECTORS;
  if (sector != outSector) outSector = sector, outFlags |= 4;
}
