import { describe, expect, test } from 'vitest';
import { openPlayground } from './open-playground.js';

const playground = openPlayground();
const { drawn, rows, run, start, text, texts } = playground;

async function expectRecovery() {
  await run('of(42)');
  expect(await rows()).toEqual([['42']]);
  expect(await texts('.problem')).toEqual([]);
  expect(await texts('.faulty')).toEqual([]);
}

describe('errors are shown in place', () => {
  test.each([
    ['  .filter((f) => f.delay >)', 'SyntaxError', 'Unexpected token'],
    ['  .limit(-1)', 'QuernError BAD_SIZE', '-1'],
    ['  .map((f) => f.crew.size)', 'TypeError', "reading 'size'"],
    ['  .filter(isLate)', 'ReferenceError', 'isLate'],
    ['  .peek((f) => { f.delay = 0; })', 'TypeError', 'read only'],
    ["  .groupBy('origin')", 'groupBy() needs aggregate()', '.aggregate({ rows: count() })'],
  ])('%s', async (step, title, message) => {
    await run(`// A comment\nfrom(flights)\n${step}\n`);
    expect(await text('.problem strong')).toBe(`${title}, line 3`);
    expect(await text('.problem p')).toContain(message);
    expect(await texts('.faulty:has(+ .problem)')).toEqual([step]);
    await expectRecovery();
  });

  test.each([
    ['', 'End with a query'],
    ['function nothing() {}', 'End with a query'],
    ["import { csv } from 'quern/node'; csv('a.csv')", 'Drop a file on the page'],
    ["import _ from 'lodash'; _.sum([])", "has no 'lodash'"],
    ["import { form } from 'quern'; form([])", 'no export named form'],
    ["csv(files['gone.csv'])", 'Drop gone.csv on the page'],
    ['of(1).peek(() => { throw { code: 7 }; })', '{ code: 7 }'],
    ["of(1).mapAsync(() => Promise.reject(new Error('Late')))", 'Late'],
  ])('"%s"', async (code, message) => {
    await run(code);
    expect(await text('.problem p')).toContain(message);
  });

  test('an error far down a long script is brought into view, with the line that the editor has', async () => {
    await run(
      `import {\n  of,\n} from 'quern';\ninterface Row {\n  n: number;\n}\nof(1).limit(-1);${'\n'.repeat(90)}of(2)`,
    );
    expect(await text('.problem strong')).toBe('QuernError BAD_SIZE, line 7');
    const isInView = () =>
      playground.page.$eval('.problem', (note) => {
        const { x, bottom } = note.getBoundingClientRect();
        return note.contains(document.elementFromPoint(x + 20, bottom - 2));
      });
    await expect.poll(isInView).toBe(true);
  });

  test('text that makes no query leaves the last results, dimmed', async () => {
    await run('of(7)');
    await run('of(7).');
    expect(await texts('.stale #rows td')).toEqual(['7']);
  });

  test('an error that the planner avoids leaves the rows, and says when it happens', async () => {
    await run('of({ n: 1 }, { n: 2, s: "a" }).map((r) => ({ n: r.n, size: r.s.length })).where("n", "=", 2)');
    expect(await rows()).toEqual([['2', '1']]);
    expect(await text('.problem strong')).toBe('TypeError, line 1, only with the planner off');
  });
});

describe('what never ends is stopped', () => {
  test.each([
    ['iterate(0, (n) => n + 1).map((n) => ({ n })).orderBy("n")', 'Add limit() or takeWhile()'],
    ['iterate(0, (n) => n + 1).sorted().limit(3)', 'sorted() reads all of its input before limit(3)'],
    ['generate(() => 1).filter((n) => n > 1).limit(3)', 'filter() may let too few rows through'],
    ['for (;;) console.log(1);\nof(1)', 'The script itself was still running'],
    ['of(1).mapAsync(() => new Promise(() => {}))', 'a callback that is slow or never returns'],
  ])('%s', async (code, advice) => {
    await run(code);
    expect(await text('.problem strong')).toBe('Stopped after 3 seconds');
    expect(await text('.problem p')).toContain(advice);
    await expectRecovery();
  });

  test('a query that ends only with the planner keeps its rows and plans', async () => {
    await run('range(0, 1e15).skip(1e15 - 1)');
    expect(await rows()).toEqual([['999999999999999']]);
    expect(await drawn('optimized')).toEqual(['range', '1 row', 'toArray']);
    expect(await text('.problem strong')).toBe('Stopped after 3 seconds, only with the planner off');
    expect(await text('.verdict')).toBe('Not timed');
  });

  test('its plan is drawn meanwhile, and a new query takes its place', async () => {
    await start('generate(() => 1).filter((n) => n > 1)');
    await expect.poll(() => texts('#written .op')).toEqual(['generate', 'filter', 'toArray']);
    await expectRecovery();
  });
});
