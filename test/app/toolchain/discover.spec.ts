import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { DiskFiles } from '../../../app/node/disk-files.js';
import { rewired } from '../../../app/node/open-firmware.js';
import { finished, openDocument } from '../../../app/node/open-scenario.js';
import { InputError } from '../../../sim/core/errors.js';
import { resolveScenario } from '../../../sim/scenario/load.js';
import { spintwin } from '../../support/cli.js';
import { needs } from '../../support/tools.js';
import { tree } from './tree.js';

const HEAD = `#define F_CPU 4000000
#include <avr/io.h>
#include <avr/interrupt.h>
#include <util/delay.h>
#define MAGNET while (!(PIND & 4)); while (PIND & 4)
#define PULSE(port, bit) (port |= bit, port &= ~bit)
static uint8_t art(uint8_t n) { uint16_t x = (n + 3) * 40503u; x ^= x >> 7; x *= 2731; return x >> 8 & x >> 3; }
static void put(uint8_t byte) { SPDR = byte; while (!(SPSR & 0x80)); }
static void shift(uint8_t byte) { for (uint8_t i = 8; i--; byte <<= 1) { if (byte & 0x80) PORTB |= 1; else PORTB &= ~1; PULSE(PORTB, 2); } }
`;

/** Forty columns after each pass of the magnet, on D2. */
const columns = (setUp, column, after = '') =>
  `int main(void) { ${setUp}; for (;;) { MAGNET; for (uint8_t c = 0; c < 40; c++) { ${column}; } ${after}; } }`;
const SPI = 'DDRB = 0x2f; SPCR = 0x50; SPSR = 1';
const PORT_B = ['D8', 'D9', 'D10', 'D11', 'D12', 'D13'];
const ON_PINS = 'PORTB = art(c); _delay_us(700)';

function discovered(source, overrides = { 'rotor.speed': '1200 rpm' }, name = 'main.c') {
  const root = tree({ [name]: HEAD + source });
  const document = openDocument(join(root, name), overrides, new DiskFiles());
  const { notes } = resolveScenario(document, new DiskFiles());
  return { ...document.data, said: notes.map(({ message }) => message).join('\n') };
}

describe('firmware with no scenario', () => {
  before(() => needs('avr-gcc'));

  for (const [what, source, bus, arm] of [
    [
      'LEDs that a low pin lights',
      columns('PORTB = DDRB = 0x3f', 'PORTB = ~art(c); _delay_us(700)', 'PORTB = 0x3f'),
      { driver: 'pins', ledPins: PORT_B, active: 'low' },
      { leds: 6 },
    ],
    [
      'pins that count, which are no clock and latch',
      columns('DDRB = 0x3f', 'PORTB = c; _delay_us(300)', 'PORTB = 0'),
      { driver: 'pins', ledPins: PORT_B },
      { leds: 6 },
    ],
    [
      'banks',
      columns(
        'DDRB = 0x3f; PORTC = DDRC = 7',
        'for (uint8_t b = 0; b < 3; b++) { PORTB = art(c + 50 * b); PORTC = ~(1 << b); _delay_us(200); PORTC = 7; }',
      ),
      { driver: 'pins', ledPins: PORT_B, commonPins: ['A0', 'A1', 'A2'], commonActive: 'low' },
      { leds: 18 },
    ],
    [
      'banks whose LEDs light one after another',
      columns(
        'DDRB = 0x3f; DDRC = 3',
        'for (uint8_t i = 0; i < 3; i++) { PORTC = 2; _delay_us(99); PORTB = 1 << c / 6; PORTC = 1; _delay_us(99); PORTC = 3; PORTB = 0; } if (c == 35) break',
      ),
      { driver: 'pins', ledPins: PORT_B, commonPins: ['A0', 'A1'], commonActive: 'low' },
      { leds: 12 },
    ],
    [
      'shift registers on pins that it moves itself',
      columns(
        'DDRB = 7',
        'shift(c > 38 ? 0 : art(c)); shift(c > 38 ? 0 : art(c + 77)); PULSE(PORTB, 4); _delay_us(600)',
      ),
      { driver: '74hc595', dataPin: 'D8', clockPin: 'D9', latchPin: 'D10' },
      { leds: 16, color: 'red' },
    ],
    [
      'a shift register with a blank, on the SPI port',
      columns(SPI, 'PORTB |= 4; put(art(c)); PULSE(PORTB, 2); PORTB &= ~4; _delay_us(700)'),
      { driver: '74hc595', dataPin: 'D11', clockPin: 'D13', latchPin: 'D9', blankPin: 'D10' },
      { leds: 8 },
    ],
    [
      'RGB LEDs on shift registers',
      columns(
        SPI,
        'uint32_t bits = 0x249249UL << art(c) % 3 >> 3 * (c % 4); put(bits >> 16); put(bits >> 8); put(bits); PULSE(PORTB, 2); _delay_us(600)',
      ),
      { driver: '74hc595', dataPin: 'D11', clockPin: 'D13', latchPin: 'D9' },
      { leds: 8 },
    ],
    [
      'a register whose data line pulses once a frame, as a blank would',
      columns('DDRB = 7', 'shift(c < 39 ? 0x7e >> c % 5 & 0x7e : 0); PULSE(PORTB, 4); _delay_us(600)'),
      { driver: '74hc595', dataPin: 'D8', clockPin: 'D9', latchPin: 'D10' },
      { leds: 8 },
    ],
    [
      'banks that the register itself switches',
      columns(
        SPI,
        'for (uint8_t b = 0; b < 3; b++) { put(art(c + 50 * b)); put(1 << b); PULSE(PORTB, 2); _delay_us(250); }',
      ),
      {
        driver: '74hc595',
        dataPin: 'D11',
        clockPin: 'D13',
        latchPin: 'D9',
        commonOutputs: [0, 1, 2],
        commonActive: 'high',
      },
      { leds: 39 },
    ],
    [
      'charlieplexed LEDs in the order of their turns',
      columns(
        '',
        'for (uint8_t i = 0; i < 5; i++) { PORTB = "\\4\\2\\1\\2\\4"[i]; if (art(c) >> i & 1 || c % 4 == 0) DDRB = "\\6\\6\\3\\3\\5"[i]; _delay_us(150); DDRB = 0; } _delay_us(200)',
      ),
      {
        driver: 'pins',
        ledPins: [
          ['D10', 'D9'],
          ['D9', 'D10'],
          ['D8', 'D9'],
          ['D9', 'D8'],
          ['D10', 'D8'],
        ],
      },
      { leds: 5 },
    ],
    [
      'a TLC5940 with single-colour LEDs',
      columns(
        SPI,
        'for (uint8_t i = 0; i < 8; i++) { uint8_t two = art(c) >> i & 1 ? 255 : 0; put(two); put(two); put(two); } PULSE(PORTB, 2); _delay_us(300)',
      ),
      { driver: 'tlc5940', dataPin: 'D11', clockPin: 'D13', latchPin: 'D9' },
      { leds: 16, color: 'red' },
    ],
    [
      'a TLC5947',
      columns(SPI, 'for (uint8_t i = 0; i < 36; i++) put(art(c + i)); PULSE(PORTB, 2)'),
      { driver: 'tlc5947', dataPin: 'D11', clockPin: 'D13', latchPin: 'D9' },
      { leds: 8 },
    ],
    [
      'a TLC59711',
      columns(
        SPI,
        'put(0x96); put(0xdf); put(255); put(255); for (uint8_t i = 0; i < 24; i++) put(art(c + i)); _delay_us(300)',
      ),
      { driver: 'tlc59711', dataPin: 'D11', clockPin: 'D13' },
      { leds: 4 },
    ],
    [
      'an APA102 strip whose end frame is ones',
      columns(
        SPI,
        'for (uint8_t i = 0; i < 4; i++) put(0); for (uint8_t i = 0; i < 10; i++) { put(255); put(art(c + 9 * i)); put(0); put(i); } for (uint8_t i = 0; i < 4; i++) put(255)',
      ),
      { driver: 'apa102', dataPin: 'D11', clockPin: 'D13' },
      { leds: 10 },
    ],
    [
      'an APA102 strip whose end frame is a black word',
      columns(
        SPI,
        'for (uint8_t i = 0; i < 4; i++) put(0); for (uint8_t i = 0; i < 11; i++) { put(255); put(i < 10 ? art(c + 9 * i) : 0); put(0); put(0); }',
      ),
      { driver: 'apa102', dataPin: 'D11', clockPin: 'D13' },
      { leds: 10 },
    ],
    [
      'an LPD8806 strip',
      columns(SPI, 'for (uint8_t i = 0; i < 24; i++) put(0x80 | art(c + 9 * i)); put(0); _delay_us(200)'),
      { driver: 'lpd8806', dataPin: 'D11', clockPin: 'D13' },
      { leds: 8 },
    ],
    [
      'a WS2801 strip',
      columns(SPI, 'for (uint8_t i = 0; i < 15; i++) put(art(c + 9 * i)); _delay_us(600)'),
      { driver: 'ws2801', dataPin: 'D11', clockPin: 'D13' },
      { leds: 5 },
    ],
  ]) {
    it(`has ${what} found`, () => {
      const { buses, display, sensors } = discovered(source);
      expect(buses).to.deep.equal({ leds: bus });
      expect(display.arms).to.have.length(1);
      expect(display.arms[0]).to.include(arm);
      expect(sensors).to.deep.equal({ hall: { type: 'hall', pin: 'D2' } });
    });
  }

  it('has a WS2812 strip across the hub found', () => {
    const bit = (high) =>
      `{ PORTB = 1; __builtin_avr_delay_cycles(${high}); PORTB = 0; __builtin_avr_delay_cycles(${13 - high}); }`;
    const source = `static uint8_t frame[36];
${columns(
  'DDRB = 1',
  `for (uint8_t i = 0; i < 12; i++) frame[3 * i] = i < 6 ? art(c * 6 + 5 - i) >> (5 - i) % 3 : art((c + 20) % 40 * 6 + i - 6) >> (i - 6) % 3;
  for (uint8_t i = 0; i < 36; i++) for (uint8_t b = 0x80; b; b >>= 1) if (frame[i] & b) ${bit(11)} else ${bit(4)} _delay_us(600)`,
)}`;
    const root = tree({ 'main.c': HEAD.replace('4000000', '16000000') + source });
    const { buses, display } = openDocument(root, {}, new DiskFiles()).data;
    expect(buses).to.deep.equal({ leds: { driver: 'ws2812b', dataPin: 'D8' } });
    expect(display.arms).to.deep.equal([{ bus: 'leds', leds: 12, shape: 'diameter' }]);
  });

  it('has a strip across the hub found that has an LED on the axis', () => {
    const red = 'art(i > 6 ? (c < 20 ? c + 20 : c - 20) * 6 + i - 7 : c * 6 + 5 - i)';
    const column = `for (uint8_t i = 0; i < 4; i++) put(0); for (uint8_t i = 0; i < 13; i++) { put(255); put(${red}); put(0); put(0); }
      for (uint8_t i = 0; i < 5; i++) put(0); while (!(TIFR1 & 2)); TIFR1 = 2`;
    const source = `int main(void) { ${SPI}; OCR1A = 4999; TCCR1B = 9; MAGNET; for (;;) for (uint8_t c = 0; c < 40; c++) { ${column}; } }`;
    expect(discovered(source).display.arms).to.deep.equal([{ bus: 'leds', leds: 13, shape: 'diameter' }]);
  });

  it('has its start button pressed, and is watched past its start-up show', () => {
    const start =
      'DDRB = 0x3f; PORTD = 8; _delay_us(9); while (PIND & 8); for (uint8_t i = 0; i < 12; i++) { PORTB = 1 << i % 6; _delay_ms(110); }';
    const { sensors, inputs, settle, said } = discovered(columns(start, ON_PINS, 'PORTB = 0'));
    expect(sensors.hall.pin).to.equal('D2');
    expect(inputs.D3.map(([, level]) => level)).to.deep.equal(['high', 'low', 'high']);
    expect(parseFloat(settle)).to.be.above(parseFloat(inputs.D3[1][0]) + 1320);
    expect(said).to.include('--set inputs.D3=high');
  });

  it('gets a sensor that goes high, if it draws while its pin is high', () => {
    const source = `int main(void) { DDRB = 0x3f; for (;;) if (PINC & 2) { for (uint8_t c = 0; c < 23; c++) { ${ON_PINS}; } PORTB = 0; } }`;
    expect(discovered(source).sensors.hall).to.deep.equal({ type: 'hall', pin: 'A1', active: 'high' });
  });

  it('gets a sensor that goes high even where its picture takes several turns', () => {
    const source = `int main(void) { DDRB = 0x3f; for (;;) { while (!(PIND & 4));
      for (uint8_t c = 0; c < 54; c++) { PORTB = art(c); _delay_ms(4); } PORTB = 0; } }`;
    expect(discovered(source, {}).sensors.hall).to.include({ pin: 'D2', active: 'high' });
  });

  it('is sent the letter that its source waits for, and then has its sensor found', () => {
    const source = `int main(void) { DDRB = 0x3f; UBRR0 = 25; UCSR0B = 16; for (char mode = 0; ; ) {
      if (UCSR0A & 0x80) mode = UDR0;
      if (mode == 'k') { _delay_ms(3); if (UCSR0A & 0x80) continue; MAGNET; for (uint8_t c = 0; c < 40; c++) { ${ON_PINS}; } PORTB = 0; } } }`;
    const { serial, sensors } = discovered(source);
    expect(serial).to.deep.equal({ script: [['100 ms', 'k']], newline: false });
    expect(sensors.hall.pin).to.equal('D2');
  });

  it('has a second arm placed whose LEDs are wired in another order', () => {
    const column =
      'uint8_t other = art((c + 20) % 40); put(other << 2 | other >> 6); put(art(c)); PULSE(PORTB, 2); while (!(TIFR1 & 2)); TIFR1 = 2';
    const source = `int main(void) { ${SPI}; OCR1A = 4999; TCCR1B = 9; MAGNET; TCNT1 = 0; for (;;) for (uint8_t c = 0; c < 40; c++) { ${column}; } }`;
    const [first, second] = discovered(source).display.arms;
    const innerMm = parseFloat(first.innerRadius ?? 10);
    const places = second.positions.map(([radius]) => (parseFloat(radius) - innerMm) / 3 - 0.5);
    expect(first.reverse ? places.map((place) => 7 - place) : places).to.deep.equal([6, 7, 0, 1, 2, 3, 4, 5]);
    expect(second.positions[0][2]).to.equal('180 deg');
  });

  it('has its LEDs found anew at each point of a sweep that changes the program', () => {
    const column =
      'for (uint8_t i = 0; i < 4; i++) put(0); for (uint8_t i = 0; i < LEDS; i++) { put(255); put(art(c + i)); put(0); put(0); } for (uint8_t i = 0; i < 5; i++) put(0)';
    const root = tree({ 'main.c': `${HEAD}#define LEDS 4\n${columns(SPI, column)}` });
    const [files, settings] = [new DiskFiles(), { 'rotor.speed': '1200 rpm' }];
    const document = openDocument(root, settings, files);
    const ledsWith = (values) =>
      finished(rewired(document, { path: root, settings }, values, files)).data.display.arms[0].leds;
    expect([{ 'rotor.speed': '900 rpm' }, { 'firmware.defines.LEDS': 7 }].map(ledsWith)).to.deep.equal([
      4, 7,
    ]);
  });

  it('gets two magnets if it draws half of its picture after each pulse', () => {
    const source = `int main(void) { DDRB = 0x3f; for (uint8_t half = 0; ; half ^= 64) { MAGNET;
      for (uint8_t c = half; c < half + 30; c++) { ${ON_PINS}; } PORTB = 0; } }`;
    expect(discovered(source).sensors.hall).to.deep.equal({ type: 'hall', pin: 'D2', magnets: 2 });
  });

  it('gets no sensor if its picture only happens to repeat once a turn', () => {
    const source = `int main(void) { DDRB = 0x3f; PORTD = 8; OCR1A = 4999; TCCR1B = 9;
      for (;;) for (uint8_t c = 0; c < 40; c++) { PORTB = PIND & 8 ? art(c) : art(c) ^ 1; while (!(TIFR1 & 2)); TIFR1 = 2; } }`;
    const { sensors, said } = discovered(source);
    expect(sensors).to.equal(undefined);
    expect(said).to.include('follows none of the pins that it reads (D3)');
  });

  it('is turned at the speed at which a clock face of fixed delays closes', () => {
    const source = columns(
      'DDRB = 0x3f',
      'PORTB = c == 7 ? 63 : c % 10 ? 32 : 48; _delay_us(500); PORTB = 0; _delay_us(1500)',
    );
    // Forty columns of 2 ms take a turn at 750 rpm.
    expect(parseFloat(discovered(source, {}).rotor.speed)).to.be.within(690, 750);
  });

  for (const [how, table, reverse, direction] of [
    ['top first', 'text[c]', true, undefined],
    ['top last', 'flip(text[c])', undefined, undefined],
    ['backward', 'text[23 - c]', true, 'ccw'],
  ]) {
    it(`has letters that it draws ${how} stood upright`, () => {
      const source = `static const uint8_t text[] = { 127,9,9,9,1,0, 127,64,64,64,64,0, 126,17,17,17,126,0, 127,9,9,9,6,0 };
        static uint8_t flip(uint8_t b) { uint8_t r = 0; for (uint8_t i = 0; i < 7; i++) r |= (b >> i & 1) << (6 - i); return r; }
        int main(void) { DDRB = 0x7f; for (;;) { MAGNET; for (uint8_t c = 0; c < 24; c++) { PORTB = ${table}; _delay_us(600); } PORTB = 0; } }`;
      const { display, rotor } = discovered(source, { 'rotor.speed': '1200 rpm', chip: 'atmega32' });
      expect([display.arms[0].reverse, rotor.direction]).to.deep.equal([reverse, direction]);
    });
  }

  it("takes the builder's own settings over what it would find", () => {
    const { sensors, display, settle } = discovered(columns('DDRB = 0x3f', ON_PINS), {
      'rotor.speed': '1200 rpm',
      'sensors.hall.pin': 2,
      'buses.leds.ledPins': ['D9', 'D8'],
      'display.arms.0.shape': 'arc',
      duration: '200 ms',
    });
    expect(sensors.hall.pin).to.equal(2);
    expect(display.arms[0]).to.include({ leds: 2, shape: 'arc', radius: '60 mm' });
    expect(parseFloat(settle)).to.be.below(200);
  });

  it('is refused, with what was seen, if it draws nothing', () => {
    const source = 'int main(void) { DDRB = 1; for (;;); }';
    expect(() => discovered(source)).to.throw(
      InputError,
      /No LEDs were found.*reads no pin, has outputs on D8/,
    );
  });

  it('is drawn from a HEX file, and init writes a scenario that draws the same', () => {
    const root = tree({
      'fw/main.c': HEAD.replace('4000000', '16000000') + columns('DDRB = 0x3f', ON_PINS, 'PORTB = 0'),
      'out/keep': '',
    });
    execFileSync('avr-gcc', ['-mmcu=atmega328p', '-Os', '-o', 'x.elf', 'fw/main.c'], { cwd: root });
    execFileSync('avr-objcopy', ['-O', 'ihex', 'x.elf', 'x.hex'], { cwd: root });
    const run = (...args) => spintwin(args, { cwd: root });
    const direct = run(
      'run',
      'x.hex',
      '--set',
      'rotor.speed=900rpm',
      '--quick',
      '--json',
      '--image',
      'a.png',
    );
    expect(
      JSON.parse(direct.stdout)
        .notes.map(({ message }) => message)
        .join(),
    ).to.include('6 LEDs on D8 to D13');
    expect(run('init', 'out/x.yaml', '--from', 'x.hex', '--speed', '900rpm').status).to.equal(0);
    expect(readFileSync(join(root, 'out/x.yaml'), 'utf8'))
      .to.include('hex: ../x.hex')
      .and.include('# It polls D2');
    run('run', 'out/x.yaml', '--quick', '--image', 'b.png');
    expect(readFileSync(join(root, 'b.png')).equals(readFileSync(join(root, 'a.png')))).to.equal(true);

    copyFileSync(join(root, 'a.png'), join(root, 'logo.png'));
    expect(run('budget', 'poll', '--set', 'display.content=logo.png').status).to.equal(0);
  });
});
