// A feature weighs only on the bundles that use it. Each is known by the names of some of its functions and classes.
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Application, BUNDLERS, typicalApp } from '../../bench/suite/bundles.js';

/** These come with an import, so even a bundle with every method has none of them. */
const IMPORTED = {
  tables: ['loopOverStore', 'rowMakerOf'],
  indexes: ['useIndex', 'Prober', 'joinByIndex'],
  'sources that take part in planning': ['pushIntoSource', 'BatchFeed'],
  'calendars and zones': ['createCalendar', 'calendarCode', 'dateRangeStep'],
  collectors: ['quantileCode', 'correlationCode', 'groupingCode', 'topCode'],
  'the sliders of collectors': ['slidingQuantiles', 'slidingModes', 'slidingGroups'],
  'window functions': ['ROW_NUMBER', 'NTILE', 'FILL_FORWARD'],
  'what threads and databases need': ['provideEverything', 'programWithEngines', 'partialCode'],
  'the parser': ['readCallback'],
};

/** These come with a method, so it takes the plugin to leave them out. */
const CALLED = {
  comparisons: ['createTest', 'testText', 'BY_COMPARISONS'],
  flatMap: ['emitFlatMap'],
  'peek and forEach': ['emitPeek'],
  options: ['readSettings'],
  'hash tables': ['KeyedMap', 'KeyNumbers'],
  'copies of rows': ['ShapedCopier', 'pruneFields', 'copying'],
  'the facts of collectors': ['factsOfCollector'],
  joins: ['emitJoin', 'passJoinKeys', 'PassedKeys'],
  crossJoin: ['CandidateTable'],
  asOfJoin: ['AsOfTable'],
  groups: ['emitAggregate'],
  sharing: ['SharedRows', 'linkCaches'],
  reshaping: ['emitUnpivot', 'emitRollup', 'pivotingCode'],
  windows: ['collectOver', 'PartitionTops', 'usageOfWindowFunction'],
  sample: ['Sampler'],
  'describe and toText': ['describeRows', 'tableText'],
  mapAsync: ['MapAsyncFeed'],
  explain: ['labelOf', 'showObstacle', 'planFully'],
};

const ALL_OF_QUERN = `
  import * as core from 'quern';
  import * as sql from 'quern/sql';
  import { table } from 'quern/table';
  globalThis.all = [core, sql, table];`;

const application = new Application();
afterAll(() => application.remove());

/** Which of the names a bundle declares. A bundler may have numbered them. */
function foundIn(code: string, names: string[]): string[] {
  return names.filter((name) => new RegExp(`^(function|class|const|var) _?${name}\\$?\\d*\\b`, 'm').test(code));
}

describe.each(BUNDLERS)('with %s', (bundler) => {
  const bundle = (code, options?) => application.bundle(bundler, code, { minify: false, ...options });
  let smallest: string;
  let withEveryMethod: string;
  let whole: string;

  beforeAll(async () => {
    smallest = await bundle(typicalApp('quern/lite'), { plugin: true });
    withEveryMethod = await bundle(typicalApp('quern/lite'));
    whole = await bundle(ALL_OF_QUERN, { external: ['node:*', 'pg', '@duckdb/node-api'] });
  });

  it.each(Object.entries(IMPORTED))('an app that does not import them has no %s', (_feature, names) => {
    expect(foundIn(whole, names)).toEqual(names);
    expect(foundIn(withEveryMethod, names)).toEqual([]);
    expect(foundIn(smallest, names)).toEqual([]);
  });

  it.each(Object.entries(CALLED))('the smallest app does without %s', (_feature, names) => {
    expect(foundIn(withEveryMethod, names)).toEqual(names);
    expect(foundIn(smallest, names)).toEqual([]);
  });

  it.each([
    ['sum("n")', 'totalCode', CALLED['hash tables']],
    ['join(rows, { on: "n", as: "r" }).count()', 'emitJoin', CALLED.crossJoin],
  ])('%s comes without its larger neighbours', async (call, own, others) => {
    const app = `import { from } from 'quern/lite'; globalThis.run = (rows) => from(rows).${call};`;
    expect(foundIn(await bundle(app, { plugin: true }), [own, ...others])).toEqual([own]);
  });
});
