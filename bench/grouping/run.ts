// npm run bench:grouping [-- --rows 1000000 --questions 1,8]
import { parseArgs } from 'node:util';
import { from } from 'quern';
import { table } from 'quern/table';
import { printTable, printTarget, showRatio, showTime } from '../report.js';
import { geometricMean, medianTimesInTurn, timeOf } from '../timing.js';
import { assertSameRows } from '../tpch/compare.js';
import { generate, loadDuckDB, type Row } from './data.js';
import { QUESTIONS } from './questions.js';

const TURNS = { minRounds: 5, budgetMs: 600 };

const { values: options } = parseArgs({
  options: {
    rows: { type: 'string', default: '1000000' },
    questions: { type: 'string', default: QUESTIONS.map((_, index) => index + 1).join() },
  },
});

const rows = generate(Number(options.rows));
const connection = await loadDuckDB(rows);
let stored: Iterable<Row> = [];
const loading = await timeOf(() => {
  stored = table(rows);
});
console.log(`Node ${process.version}. Making the table took ${showTime(loading)}.`);

const tenth = generate(rows.length / 10);
const contestants = [
  { name: 'arrays', input: rows as Iterable<Row>, small: tenth as Iterable<Row>, target: 1.25 },
  { name: 'tables', input: stored, small: table(tenth), target: 0.6 },
].map((contestant) => ({ ...contestant, ratios: [] as number[], growths: [] as number[] }));

/** Neither side is asked for an order, so both are sorted by their fields, keys first, to be compared. */
function sorted(result: readonly object[]): object[] {
  const fields = Object.keys(result[0]) as never[];
  return from(result)
    .orderBy(...fields)
    .toArray();
}

const lines: string[][] = [];
for (const number of options.questions.split(',').map(Number)) {
  const { title, pipeline, sql } = QUESTIONS[number - 1];
  const byHand = async () => (await connection.runAndReadAll(sql)).getRowObjectsJS();
  const on = (input: Iterable<Row>) => () => pipeline(from(input)).toArray();

  const expected = sorted(await byHand());
  for (const { input } of contestants) assertSameRows(sorted(on(input)()), expected);

  const works = [...contestants.map(({ input }) => on(input)), ...contestants.map(({ small }) => on(small))];
  const [handTime, ...times] = await medianTimesInTurn([byHand, ...works], TURNS);
  const cells = contestants.flatMap(({ ratios, growths }, index) => {
    ratios.push(times[index] / handTime);
    growths.push(times[index] / times[index + contestants.length]);
    return [showTime(times[index]), showRatio(times[index] / handTime), showRatio(growths.at(-1) as number)];
  });
  lines.push([`${number}. ${title}`, showTime(handTime), ...cells]);
}
connection.closeSync();

printTable(
  `H2O's grouping questions on ${rows.length.toLocaleString('en-US')} rows, one thread. Growth is from a tenth of the rows`,
  ['question', 'DuckDB', ...contestants.flatMap(({ name }) => [name, 'ratio', 'growth'])],
  lines,
);
console.log();
for (const { name, ratios, growths, target } of contestants) {
  printTarget(`Quern on ${name} against DuckDB, geometric mean`, geometricMean(ratios), 'at most', target);
  printTarget(`Ten times the rows on ${name}, worst question`, Math.max(...growths), 'at most', 15);
}
