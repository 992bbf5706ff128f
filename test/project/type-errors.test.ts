import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
// The older compiler, which tsd brings, has no command of its own.
import ts from '@tsd/typescript';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { project, USER_COMPILER_OPTIONS } from './commands.js';

const PRELUDE = [
  "import { count, desc, filtering, groupingBy, max, maxBy, min, minBy, partitioningBy, type Query } from 'quern';",
  "interface User { id: number; name: string; role: 'admin' | 'guest'; address: { city: string } }",
  'interface Tag { id: string } declare const tags: Tag[];',
  'declare const users: Query<User>;',
  'declare const sales: Query<{ userId: number }>;',
].join(' ');

const NAMES = ['"id"', '"name"', '"role"', '"address"'];
const NO_FIELD = ['There is no field nmae.', ...NAMES];
const NO_WAITING = 'This step does not wait for a promise. Compute the value with mapAsync() first.';
const NO_INDEX = 'A callback gets no index. Use indexed() first, which gives [index, row].';
const NO_ORDER = 'has no order. Choose a number, text or date, or pass comparing(fn).';
const NO_COMPARATOR = 'sorted() takes a comparator of two rows. To sort by a key, use orderBy(key).';
const NO_DIRECTION = "A direction wraps its key, as in orderBy(desc('age')).";
const NO_FUNCTION = "Pass a function of the row, or compare a field, as in where('role', '=', 'admin').";

/** Each mistake, and what its error has to say. The two compilers list the members of a union in different orders. */
const MISTAKES = [
  ...['filter', 'takeWhile', 'dropWhile', 'find', 'some', 'every', 'none'].map((step) => [
    `users.${step}(async (u) => u.id > 1)`,
    NO_WAITING,
  ]),
  ...['orderBy', 'minBy', 'maxBy', 'distinct', 'min', 'max', 'toMap'].map((step) => [
    `users.${step}(async (u) => u.id)`,
    NO_WAITING,
  ]),
  ['users.orderBy(desc(async (u) => u.id))', NO_WAITING],
  ['users.groupBy({ key: async (u) => u.id })', NO_WAITING],
  ...['min', 'max', 'minBy', 'maxBy'].map((name) => [`users.aggregate({ n: ${name}(async (u) => u.id) })`, NO_WAITING]),
  ['users.window({ partitionBy: [async (u) => u.id] }, { n: count() })', NO_WAITING],
  ['users.window({ orderBy: [async (u) => u.id] }, { n: count() })', NO_WAITING],
  ['users.collect(groupingBy(async (u) => u.id))', NO_WAITING],
  ['users.collect(partitioningBy(async (u) => u.id > 1))', NO_WAITING],
  ['users.collect(filtering(async (u) => u.id > 1, count()))', NO_WAITING],

  ['users.map((u, i) => [u, i])', NO_INDEX],
  ['users.filter((u, i) => i > 1)', NO_INDEX],
  ['users.find((u, i) => i > 1)', NO_INDEX],

  ['users.groupBy((u) => u.role)', 'A computed key needs a name, as in groupBy({ role: (row) => row.role }).'],
  [
    "users.groupBy('role').toArray()",
    'Follow groupBy() with aggregate(), as in aggregate({ n: count(), rows: toArray() }).',
  ],

  ["users.where('role', '=', 'owner')", '"admin"', '"guest"'],
  ["users.where('role', 'in', ['owner'])", '"admin"', '"guest"'],
  ["users.where('id', '==', 1)", '"="', '"!="', '"between"'],
  ["users.where('role', 'admin')", "Put an operator before the value, as in where('role', '=', 'admin')."],
  [
    'users.where((u) => u.id > 1)',
    "where() takes a comparison, as in where('age', '>', 18). For a function, use filter().",
  ],
  ["users.filter({ role: 'admin' })", NO_FUNCTION],
  ["users.find({ role: 'admin' })", NO_FUNCTION],

  ["users.where('nmae', '=', 'Ada')", ...NO_FIELD],
  ["users.map('nmae')", ...NO_FIELD],
  ["users.groupBy('role', 'nmae')", ...NO_FIELD],
  ["users.orderBy('nmae')", ...NO_FIELD],
  ["users.orderBy(desc('nmae'))", ...NO_FIELD],
  ["users.select('nmae')", ...NAMES],
  ["users.omit('nmae')", ...NAMES],

  ["users.orderBy('address')", `address ${NO_ORDER}`],
  ["users.orderBy('id', desc('address'))", `address ${NO_ORDER}`],
  ['users.orderBy((u) => u.address)', `This key ${NO_ORDER}`],
  ['users.orderBy(desc((u) => u.address))', `This key ${NO_ORDER}`],
  ["users.orderBy('id', 'desc')", NO_DIRECTION],
  ["users.orderBy({ id: 'desc' })", NO_DIRECTION],
  ['users.orderBy((a, b) => a.id - b.id)', 'A key takes one row. For a comparator of two rows, pass comparing(fn).'],
  ['users.sorted((u) => u.id)', NO_COMPARATOR],
  ["users.sorted('id')", NO_COMPARATOR],

  ["users.sum('name')", 'name is not a number. Choose another field, or convert it in a function.', '"id"'],
  ['users.average((u) => u.name)', 'Pass the name or path of a number field, or a function that gives a number.'],

  ["users.groupBy('id').pivot('role', ['owner'], count())", 'The selector never gives owner.'],
  ["users.groupBy('id').pivot('name', ['id'], count())", 'id is already a key of the group'],
  ["users.groupBy('id').pivot(async (u) => u.id, [1], count())", NO_WAITING],
  ["users.groupBy('id').rollup({ level: count() })", 'rollup adds a level of its own'],
  ["users.unpivot(['role'], { name: 'name', value: 'v' })", 'The row already has name. Rename or omit it first.'],
  ["users.unpivot(['nmae'], { name: 'n', value: 'v' })", ...NAMES],
  ["users.join(users, { on: 'id', select: ['name'] })", 'The row already has name. Rename or omit it first.'],
  ["sales.join(users, { on: { userId: 'id' }, select: ['nmae'] })", ...NAMES],
  ["users.semiJoin(tags, { on: 'id' })", 'a number key never equals a string key'],
  ["users.asOfJoin(sales, { at: { id: 'userId' } })", "Add as: 'name', the field that will hold the right row."],

  ...['join', 'leftJoin', 'fullJoin', 'groupJoin'].map((step) => [
    `users.${step}(sales, { on: { id: 'userId' } })`,
    "Add as: 'name', the field that will hold the right row.",
  ]),
];

/** The compiler's own words count too. */
const MAX_LENGTH = 280;

const app = mkdtempSync(join(tmpdir(), 'quern-mistakes-'));
const compilerOptions = { ...USER_COMPILER_OPTIONS, skipLibCheck: true, types: [] };

beforeAll(() => {
  mkdirSync(join(app, 'node_modules'));
  symlinkSync(project, join(app, 'node_modules/quern'), 'junction');
  writeFileSync(join(app, 'mistakes.mts'), [PRELUDE, ...MISTAKES.map(([code]) => `${code};`)].join('\n'));
  writeFileSync(join(app, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
});

afterAll(() => rmSync(app, { recursive: true, force: true }));

function errorsOfOlder() {
  const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, app);
  return ts.getPreEmitDiagnostics(ts.createProgram([join(app, 'mistakes.mts')], options)).map((error) => ({
    line: error.file.getLineAndCharacterOfPosition(error.start).line,
    text: ts.flattenDiagnosticMessageText(error.messageText, '\n'),
  }));
}

function errorsOfNewer() {
  const command = [join(project, 'node_modules/typescript/bin/tsc'), '--pretty', 'false'];
  const { stdout } = spawnSync(process.execPath, command, { cwd: app, encoding: 'utf8' });
  const errors = stdout.matchAll(/^mistakes\.mts\((\d+),\d+\): error TS\d+: (.*(?:\n .*)*)/gm);
  return Array.from(errors, ([, line, text]) => ({ line: Number(line) - 1, text }));
}

describe.each([
  ['TypeScript 5', errorsOfOlder],
  ['TypeScript 7', errorsOfNewer],
])('%s', (_, compile) => {
  let errors = [];
  beforeAll(() => {
    // A callback that takes too many parameters gets no types for them, and the compiler says so of each.
    const takesTwo = (line) => /\(\w, \w\) =>/.test(MISTAKES[line - 1][0]);
    errors = compile().filter(({ line, text }) => !(takesTwo(line) && text.includes('implicitly has')));
  });

  it.each(MISTAKES.map(([code, ...phrases], index) => [code, phrases, index + 1]))(
    'explains %s',
    (_, phrases, line) => {
      const texts = errors.filter((error) => error.line === line).map(({ text }) => text);
      expect(texts).toHaveLength(1);
      for (const phrase of phrases) expect(texts[0]).toContain(phrase);
      expect(texts[0].length, texts[0]).toBeLessThanOrEqual(MAX_LENGTH);
    },
  );
});
