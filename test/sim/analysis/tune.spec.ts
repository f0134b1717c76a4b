import { expect } from 'chai';
import fc from 'fast-check';
import { gridOf, parseAxis } from '../../../sim/analysis/sweep/axes.js';
import { mapOf } from '../../../sim/analysis/sweep/map.js';
import { tune } from '../../../sim/analysis/tune/tune.js';

const search = (holds, options, isWhole = false) =>
  tune(
    { path: 'x', unit: '', start: 1000, isWhole, overridesAt: (x) => ({ x }) },
    async (points) =>
      points.map(({ x }) =>
        holds(x) ? { verdict: 'holds' } : { verdict: 'fails', limit: 'race', reason: `at ${x}` },
      ),
    options,
  );

describe('the search of tune', () => {
  it('finds any limit within 0.5 %, and a whole one exactly', () =>
    fc.assert(
      fc.asyncProperty(fc.integer({ min: 70, max: 90_000 }), async (limit) => {
        const { value, beyond, badBands } = await search((x) => x <= limit);
        expect(value).to.be.within(0.995 * limit, limit);
        expect(beyond.value).to.be.within(limit, 1.005 * limit);
        expect(badBands).to.deep.equal([]);
        expect((await search((x) => x <= limit, {}, true)).value).to.equal(limit);
      }),
      { seed: 1, numRuns: 50 },
    ));

  it('looks past a bad band that it starts in, and reports its edges', async () => {
    const { value, clearUpTo, badBands } = await search((x) => x < 900 || (x > 2200 && x <= 3000));
    expect(value).to.be.within(2985, 3000);
    expect(clearUpTo).to.be.within(895, 900);
    expect(badBands).to.have.length(1);
    expect(badBands[0].from).to.be.within(900, 905);
    expect(badBands[0].to).to.be.within(2189, 2200);
  });

  it('keeps a margin, clear of any band', async () => {
    expect((await search((x) => x <= 2000, { margin: 0.1 })).value).to.be.within(1791, 1800);
    expect((await search((x) => x < 1500 || (x > 1850 && x <= 2000), { margin: 0.1 })).value).to.be.within(
      1340,
      1350,
    );
    expect(await search((x) => x > 1850 && x <= 2000, { margin: 0.1 })).to.include({
      value: null,
      clearUpTo: null,
    });
  });

  it('finds a narrow band near the limit, and a limit far under the start', async () => {
    expect((await search((x) => x < 1960 || (x > 2000 && x <= 3000))).badBands).to.have.length(1);
    expect((await search((x) => x <= 20)).value).to.be.within(19.9, 20);
  });

  it('says why where nothing holds, and that nothing failed where all does', async () => {
    expect(await search(() => false)).to.deep.include({
      value: null,
      beyond: { value: 7.8125, limit: 'race', reason: 'at 7.8125' },
    });
    expect(await search(() => true, { to: 5000 })).to.include({ value: 5000, beyond: null });
  });
});

describe("a sweep's axes", () => {
  for (const [text, values] of [
    ['a=600rpm,900 rpm', ['600rpm', '900 rpm']],
    ['a=100,200,apa102,true', [100, 200, 'apa102', true]],
    ['a=600rpm..1200rpm:3', ['600 rpm', '900 rpm', '1200 rpm']],
    ['a=600rpm..20rev/s:2', ['600 rpm', '1200 rpm']],
    ['a=0.5..1.5deg:3', ['0.5 deg', '1 deg', '1.5 deg']],
    ['a=1..4:7', [1, 2, 3, 4]],
    ['a=../x.png,y.png', ['../x.png', 'y.png']],
  ]) {
    it(`read ${text}`, () => expect(parseAxis(text).values).to.deep.equal(values));
  }

  it('refuse a range with no count, mixed kinds and too many runs', () => {
    expect(() => parseAxis('a=1rpm..2rpm')).to.throw(/needs a count/);
    expect(() => parseAxis('a=1rpm..2ms:3')).to.throw(/is a time, but a speed/);
    expect(() => gridOf(['a=1..1000:1000', 'b=1..1000:1000'].map(parseAxis))).to.throw(/1000000 runs/);
  });

  it('map speed across and Δθ up, whatever their order', () => {
    const axes = ['display.columns=100,200', 'rotor.speed=1rpm,2rpm,3rpm'].map(parseAxis);
    const points = gridOf(axes).map((values, index) => ({ values, limit: index > 3 ? 'overrun' : null }));
    const { rows, up, across } = mapOf(axes, points.slice(0, 5));
    expect(rows).to.deep.equal([
      ['holds', 'holds', 'holds'],
      ['holds', 'overrun', undefined],
    ]);
    expect([up.labels, across.title]).to.deep.equal([['3.6° (100)', '1.8° (200)'], 'rotor.speed (rpm)']);
  });
});
