import { join } from 'node:path';
import { expect } from 'chai';
import { InputError, loadScenario, simulate } from '../../../app/library.js';
import { BUILD_MS, inFolder } from '../../sim/processors/sketch/support.js';

const HEAD = `#include <Adafruit_NeoPixel.h>
#include <WebServer.h>
#include <Wire.h>
#define HALL_PIN 27
Adafruit_NeoPixel strip(8, 4);
void fill(uint32_t color) { strip.fill(color), strip.show(); }
void paint(int columnUs) {
  while (!digitalRead(HALL_PIN)) continue;
  while (digitalRead(HALL_PIN)) continue;
  for (uint32_t column = 0, startUs = micros(); column < 30; column++) {
    for (int led = 0; led < 8; led++) strip.setPixelColor(led, (column + 3) * 40503 >> led & 1 ? 0xffffff : 0);
    strip.show();
    while (micros() - startUs < (column + 1) * columnUs) continue;
  }
  fill(0);
}
`;

const reportOf = (setUp, loop) =>
  inFolder(
    {
      'Mine/Mine.ino': `${HEAD}void setup() { pinMode(HALL_PIN, INPUT_PULLUP); strip.begin(); ${setUp} }\nvoid loop() { ${loop} }`,
    },
    (folder) =>
      simulate(loadScenario(join(folder, 'Mine'), { chip: 'esp32', 'rotor.speed': '1200 rpm' }), {
        quick: true,
      }),
  );
const severities = ({ findings }) => findings.map(({ kind, severity }) => `${severity} ${kind}`);

describe('a 32-bit sketch with no scenario', function () {
  this.timeout(BUILD_MS);

  it('is watched until a long setup() has returned', () => {
    const { verdict, notes } = reportOf('fill(0xff), delay(7000);', 'paint(1500);');
    expect(verdict).to.equal('holds');
    expect(notes.map(({ message }) => message).join()).to.match(/follows a sensor.*steadiest from 7\.\d+ s/);
  });

  it('does not fail for a lamp test, where that is all that it shows', () => {
    const report = reportOf(
      'delay(250), fill(0xff), delay(100), fill(0xff00), delay(100), fill(0xff0000), delay(1000), fill(0);',
      'delay(10);',
    );
    expect(report.verdict).to.equal('unjudged');
  });

  it('only warns where the newer WS2812B would show the columns that the older hides', () => {
    // The older takes data every 2.5 ms, and the newer every 500 µs.
    expect(severities(reportOf('', 'paint(700);'))).to.include('warning skipped-columns');
  });

  it("has FastLED's strip found where it goes out an LED at a time, and is added again for each column", () => {
    const text = `#include <FastLED.h>
CRGB columns[20][10];
void setup() {
  pinMode(D2, INPUT_PULLUP);
  for (int at = 0; at < 200; at++) columns[at / 10][at % 10] = (at + 3) * 40503 >> 5 & 1 ? 0xff0000 : 0;
}
void loop() {
  while (!digitalRead(D2)) continue;
  while (digitalRead(D2)) continue;
  for (CRGB *column : columns) FastLED.addLeds<NEOPIXEL, 6>(column, 10), FastLED.show();
}`;
    const scenario = inFolder({ 'Mine/Mine.ino': text }, (folder) =>
      loadScenario(join(folder, 'Mine'), { chip: 'teensy31', 'rotor.speed': '900 rpm' }),
    );
    const { notes, buses } = simulate(scenario, { quick: true });
    expect(notes.map(({ message }) => message).join()).to.match(
      /polls D2.*D6 drives a strip of 10 WS2812B.*board is not known/,
    );
    // Twenty columns in each of ten turns.
    expect(buses.leds.transfers).to.be.closeTo(200, 1);
  });

  it('is told what it may be waiting for, if it draws nothing', () => {
    const waits =
      'WebServer(80).begin(); while (Wire.beginTransmission(0x36), Wire.endTransmission()) delay(50);';
    expect(() => reportOf(waits, 'paint(1500);')).to.throw(
      InputError,
      /No LEDs were found.*setup\(\) has not returned.*no request ever arrives.*0x36/,
    );
  });
});
