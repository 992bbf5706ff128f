import { from } from 'quern';
import { describe, expect, test } from 'vitest';
import { reportAnalysis } from '../../../planner/explain/analysis.js';
import { renderMermaid } from '../../../planner/explain/mermaid.js';
import { reportPlans } from '../../../planner/explain/report.js';
import { renderText } from '../../../planner/explain/text.js';

const NO_NOTES = { rewrites: [], blocked: [] };

const source = (kind = 'array') => ({ op: 'source', step: 'from', kind, source: { param: 0 }, inputs: [] });
const step = (op, ...inputs) => ({ op, step: op, inputs });
const report = (plan, notes = {}, args = []) => reportPlans(plan, plan, { ...NO_NOTES, ...notes }, args);
const lines = (...texts) => texts.join('\n');

function repeat(times, wrap) {
  let plan = source();
  for (let n = 0; n < times; n++) plan = wrap(plan);
  return plan;
}

describe('text', () => {
  test('shows both plans, the rewrites and what was blocked', () => {
    const written = step('indexed', step('concat', source(), step('zip', source(), source('async')), source()));
    const rewrite = { rule: 'a', description: 'It was done.' };
    const blocked = [{ rule: 'b', step: 'indexed()', reason: 'It counts.', fix: 'Move it.' }];

    expect(renderText(reportPlans(written, source(), { rewrites: [rewrite, rewrite], blocked }, []))).toBe(
      lines(
        'As written',
        '  from(array)',
        '  concat()',
        '    ├─ from(array)',
        '    │  zip()',
        '    │    └─ from(async)',
        '    └─ from(array)',
        '  indexed()',
        '',
        'As it runs',
        '  from(array)',
        '',
        'Rewrites',
        '  1. It was done. (2 times)',
        '',
        'Blocked',
        '  indexed()',
        '    why: It counts.',
        '    fix: Move it.',
      ),
    );
  });

  test('does not repeat a plan that is unchanged', () => {
    expect(renderText(report(source()))).toBe(lines('As written', '  from(array)', '', 'As it runs', '  The same.'));
  });

  test('sets apart what runs elsewhere', () => {
    const plan = step('indexed', { ...source('external'), columns: ['a'] });
    expect(renderText(report(plan, {}, [{ label: 'duckdb', text: 'SELECT a\nFROM t' }]))).toContain(
      lines('  ╭─ from(duckdb, columns [a])', '  │  SELECT a', '  │  FROM t', '  ╰─ the rest runs here', '  indexed()'),
    );
    expect(renderText(report(plan, {}, [{ label: 'workers', plan: step('reversed', source()) }]))).toContain(
      lines('  │  from(array)', '  │  reversed()', '  ╰─ the rest runs here'),
    );
  });

  test("does not repeat a source's name", () => {
    const table = { ...source('table'), step: 'table' };
    expect(report(table, {}, [{ label: 'table flights' }]).written.detail).toBe('flights');
  });

  test('counts the rewrites that it has no room for', () => {
    const rewrites = Array.from({ length: 5000 }, (_, n) => ({ rule: 'fuse', description: `Number ${n}.` }));
    expect(renderText(report(source(), { rewrites }))).toMatch(/20\. Number 19\.\n {2}… and 4,980 more by fuse\./);
  });
});

describe('very large plans', () => {
  test.each([
    ['a chain', () => repeat(100_000, (plan) => step('reversed', plan))],
    ['a wide concat', () => ({ ...step('concat'), inputs: Array.from({ length: 20_000 }, () => source()) })],
    ['second inputs within second inputs', () => repeat(20_000, (plan) => step('zip', source(), plan))],
  ])(
    '%s',
    (_name, build) => {
      const plans = reportPlans(build(), source(), NO_NOTES, []);
      expect(renderText(plans)).toMatch(/… [\d,]+ more steps/);
      expect(renderText(plans).length).toBeLessThan(10_000);
      // Mermaid's own limits.
      expect(renderMermaid(plans).length).toBeLessThan(50_000);
      expect(renderMermaid(plans).split('-->').length).toBeLessThan(500);
    },
    30_000,
  );
});

describe('Mermaid', () => {
  test('draws an edge from each input', () => {
    expect(renderMermaid(report(step('zip', source(), source('async'))))).toContain(
      lines(
        '    n0["zip()"]',
        '    n1 --> n0',
        '    n2 -->|input 2| n0',
        '    n1(["from(array)"])',
        '    n2(["from(async)"])',
      ),
    );
  });

  test('counts the steps that it has no room for', () => {
    const chart = renderMermaid(report(repeat(1_200, (plan) => step('reversed', plan))));
    expect(chart).toContain('n100["… 1,101 more"] --> n99');
  });

  test('lets no text out of its label', () => {
    const awkward = '"] --> <b>`a`</b> #35; %%{init:{}}%%\nend direction LR';
    const notes = { rewrites: [{ rule: 'a', description: awkward }] };
    const chart = renderMermaid(report(source('external'), notes, [{ label: awkward, text: awkward }]));
    const labels = [...chart.matchAll(/\["(.*)"\]/g)].map(([, label]) => label.replaceAll('<br/>', '\n'));

    for (const label of labels) expect(label.replace(/#\d+;/g, '')).not.toMatch(/["#%<>`;]|direction\s/);
    const decoded = labels.map((label) => label.replace(/#(\d+);/g, (_, code) => String.fromCharCode(code)));
    expect(decoded).toContain(`Rewrites\n${awkward}`);
  });
});

describe('analysis', () => {
  const [left, right, unused] = [source(), source(), source()];
  const plan = step('concat', left, right, unused);
  const measures = new Map([
    [left, { rowsOut: 12_000, ms: 1.5 }],
    [right, { rowsOut: 3, ms: 0 }],
    [plan, { rowsOut: 12_002, ms: 0.256 }],
  ]);
  const analysis = reportAnalysis(plan, [], measures);

  test('is plain data', () => {
    expect(analysis).toMatchObject({ op: 'concat', ran: true, rowsIn: 12_003, rowsOut: 12_002, ms: 0.256 });
    expect(analysis.inputs[2]).toMatchObject({ ran: false, rowsIn: 0, rowsOut: 0, ms: 0 });
    expect(structuredClone(analysis)).toEqual(JSON.parse(JSON.stringify(analysis)));
  });

  test('prints as a table', () => {
    expect(String(analysis)).toBe(
      lines(
        'rows in  rows out    ms  step',
        ' 12,000    12,000  1.50  from(array)',
        ' 12,003    12,002  0.26  concat()',
        '      3         3  0.00    ├─ from(array)',
        '      -         -     -    └─ from(array)',
      ),
    );
  });
});

test('explaining a query does not touch its source, and its plan survives JSON', () => {
  const touched = [];
  const rows = new Proxy([], { get: (target, name) => touched.push(name) && target[name] });
  const query = from(rows).where('n', '>', 1n).skip(1).limit(Infinity);
  touched.length = 0;

  expect(query.explain()).toContain('where(n > 1n)');
  expect(query.explain({ format: 'mermaid' })).toContain('flowchart');
  expect(JSON.parse(JSON.stringify(query.plan()))).toStrictEqual(query.plan());
  expect(touched).toEqual([]);
});
