#include <spintwin_host.h>

#define HANDLERS(DO) \
  DO(filterPeriod) DO(scaleColumn) DO(correctGamma) DO(drawText) DO(samplePolar) DO(shiftBits) DO(averagePeriods) \
  DO(checkFrame) DO(paintRainbow) DO(unpack565) DO(stepState) DO(fadeFrame) DO(packPlanes) DO(blendColumns) \
  DO(findStep) DO(debounceEdge) DO(medianPeriod) DO(holdSpeed) DO(copyBothSides) DO(packWords) DO(packTwelveBits) \
  DO(lookUpPalette) DO(ditherLevels) DO(drawHands) DO(bangBytes) DO(drainRing) DO(moveSparks) DO(sprinkle) \
  DO(paintHues) DO(tickClock) DO(advancePhase) DO(acceptPulse) DO(feedSpi) DO(expand332) DO(unpackRuns) \
  DO(scrollBanner) DO(encodeOneWire) DO(transposeRows) DO(spreadHeat) DO(drawPlasma) DO(readEncoder) \
  DO(limitCurrent) DO(followLinearHall) DO(drawRing) DO(stampEdge) DO(nextSlice) DO(sendBoards) DO(thresholdColumn) \
  DO(shadeColumn) DO(weighByRadius) DO(sendPlane) DO(reorderBits) DO(drawSpeed) DO(readMessage) DO(blurDots) \
  DO(drawPattern) DO(onIndexPulse) DO(onSectorTick) DO(fillFromImage) DO(fillBothArms) \
  DO(spreadMonoBits) DO(showGlyphColumn) DO(dropOutliers) DO(dimTowardsHub) DO(clockOutLevels) \
  DO(sumFrame) DO(drawWave) DO(rotateRow) DO(drawGauge) DO(sectorFromClock)
#define DECLARE(name) extern "C" void name();
#define MEASURE(name) measure(#name, name);
HANDLERS(DECLARE)

volatile double beganUs, endedUs;

__attribute__((noinline)) double timeOf(void (*volatile handler)()) {
  beganUs = spintwin_now_us();
  if (handler) handler();
  endedUs = spintwin_now_us();
  return endedUs - beganUs;
}

void measure(const char *name, void (*handler)()) {
  double us = timeOf(handler) - timeOf(nullptr);
  Serial.printf("%s %.0f\n", name, us * F_CPU / 1e6);
}

void setup() { HANDLERS(MEASURE) }
void loop() {}
