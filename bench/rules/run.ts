// `npm run bench:rules`: what single rewrites gain, each beside the same query as written.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { desc, from, max, range, rowNumber, sum } from 'quern';
import { printTable, printTarget, showRatio, showTime } from '../report.js';
import { medianTimes } from '../timing.js';

const rowsOf = (size: number, groups: number) =>
  range(0, size)
    .map((id) => ({ id, group: (id * 7919) % groups, value: (Math.imul(id, 0x9e3779b1) >>> 12) % 1000 }))
    .toArray();

const many = from(rowsOf(300_000, 3000));
const few = from(rowsOf(3000, 3000));
const page = rowsOf(10, 10);
const totals = many.groupBy('group').aggregate({ total: sum('value') });

const LISTS = [[], [1, 2]];
const SELECTIONS = LISTS.flatMap((ids) => LISTS.flatMap((groups) => LISTS.map((values) => ({ ids, groups, values }))));
const OPTIONAL_LISTS = 'three optional lists, 8 plans';

const CASES: Record<string, (optimize: boolean) => unknown> = {
  'the top two of each group': (optimize) =>
    many
      .window({ partitionBy: ['group'], orderBy: [desc('value')] }, { place: rowNumber() })
      .where('place', '<=', 2)
      .options({ optimize })
      .toArray(),
  'the same, with one row in each group': (optimize) =>
    many
      .window({ partitionBy: ['id'], orderBy: [desc('value')] }, { place: rowNumber() })
      .where('place', '<=', 2)
      .options({ optimize })
      .count(),
  'crossJoin with an equality': (optimize) =>
    few
      .crossJoin(few, { as: 'other' })
      .filter((r) => r.group === r.other.id)
      .options({ optimize })
      .toArray(),
  'an or over both sides of a join': (optimize) =>
    many
      .join(many, { on: { id: 'id' }, as: 'other' })
      .filter((r) => (r.value < 20 && r.other.group < 90) || (r.value > 980 && r.other.group > 2900))
      .options({ optimize })
      .toArray(),
  'an aggregate that is used twice': (optimize) =>
    totals
      .semiJoin(totals.aggregate({ most: max('total') }), { on: { total: 'most' } })
      .options({ optimize })
      .toArray(),
  [OPTIONAL_LISTS]: (optimize) =>
    SELECTIONS.map(({ ids, groups, values }) =>
      from(page)
        .where('id', 'not in', ids)
        .where('group', 'not in', groups)
        .where('value', 'not in', values)
        .options({ optimize })
        .toArray(),
    ),
};

const results = Object.entries(CASES).map(([name, run]) => {
  assert.deepEqual(run(true), run(false));
  return { name, ...medianTimes({ planned: () => run(true), written: () => run(false) }) };
}) as { name: string; planned: number; written: number }[];

printTable(
  'Rewrites',
  ['query', 'planned', 'as written', 'ratio'],
  results.map(({ name, planned, written }) => [
    name,
    showTime(planned),
    showTime(written),
    showRatio(planned / written),
  ]),
);
for (const { name, planned, written } of results) {
  if (name === OPTIONAL_LISTS) printTarget(`${name}, against as written`, planned / written, 'at most', 1);
}

const script = fileURLToPath(new URL('./streamed-top.mjs', import.meta.url));
console.log(execFileSync(process.execPath, ['--max-old-space-size=128', script], { encoding: 'utf8' }));
