import { expect } from 'chai';
import { summarizeCapture } from '../../../sim/formats/captures/summary.js';

const summarize = (edges, magnets = 1) =>
  summarizeCapture(
    {
      form: 'VCD',
      channel: 'hall',
      edgeSeconds: edges.toSorted((a, b) => a - b),
      afterHoles: new Set(),
      skippedLines: 0,
    },
    magnets,
  );
const times = (count, at) => Array.from({ length: count }, (_, index) => at(index));
const steady = times(101, (index) => 0.04 * index);

describe("a capture's figures", () => {
  it('counts every bounce as an edge, but not as a turn', () => {
    const edges = steady.flatMap((at) => [at, at + 20e-6, at + 40e-6, at + 0.002]);
    expect(summarize(edges)).to.include({ edges: 404, bounces: 303, turns: 100, meanRpm: 1500, wander: 0 });
  });

  it('finds stray edges in the middle of a turn', () => {
    expect(summarize([...steady, 0.42, 1.215, 2.028])).to.include({
      bounces: 3,
      meanRpm: 1500,
      missedPulses: 0,
    });
  });

  it('fills in missed pulses, at the ends too', () => {
    const edges = steady.filter((_, index) => ![1, 20, 21, 50, 52, 54, 99].includes(index));
    expect(summarize(edges)).to.include({
      edges: 94,
      missedPulses: 7,
      turns: 100,
      meanRpm: 1500,
      bounces: 0,
    });
  });

  it('leaves a pause out of the speed', () => {
    expect(summarize([...steady, ...steady.map((at) => at + 600)])).to.include({
      pauses: 1,
      meanRpm: 1500,
      bounces: 0,
      missedPulses: 0,
    });
  });

  it('sees no fault in a spin-up from rest or in a coast-down', () => {
    const spinUp = times(300, Math.sqrt);
    for (const edges of [
      spinUp,
      spinUp.map((at) => -at),
      times(300, (index) => -Math.log(1 - index / 300)),
    ]) {
      expect(summarize(edges)).to.include({ turns: 299, bounces: 0, missedPulses: 0, pauses: 0 });
    }
  });

  it("sees no fault in a motor's spin-up, however quick and wherever it starts", () => {
    for (const lag of [0.02, 0.05, 0.1, 0.23, 0.5, 2]) {
      for (const phase of times(20, (index) => 0.025 + index / 20)) {
        const edges = [];
        for (let at = 0; edges.length < 40; at += 1e-4)
          if (30 * (at - lag * (1 - Math.exp(-at / lag))) >= edges.length + phase) edges.push(at);
        expect(summarize(edges), `lag ${lag}, phase ${phase}`).to.include({ turns: 39, bounces: 0 });
      }
    }
  });

  it('gives a sine of 2 % a wander of 2 % / √2', () => {
    let at = 0;
    const { wander, minRpm, maxRpm } = summarize(
      times(201, (index) => (at += 0.04 / (1 + 0.02 * Math.sin((Math.PI * index) / 10)))),
    );
    expect(wander).to.be.closeTo(0.02 / Math.SQRT2, 1e-6);
    expect([minRpm, maxRpm]).to.deep.equal([1470, 1530]);
  });

  it('does not take unevenly set magnets for wander', () => {
    expect(
      summarize(
        times(201, (index) => 0.02 * index + (index % 2) * 0.001),
        2,
      ),
    ).to.include({ meanRpm: 1500, wander: 0, bounces: 0 });
  });

  it('measures two edges', () => expect(summarize([1, 1.04])).to.include({ meanRpm: 1500, turns: 1 }));
});
