// What the back end of a data table needs: search, filters that may be unset, a sort from text, and a page.
import assert from 'node:assert/strict';
import { desc, from, of, oneOf, optional, parseCondition, parseOrder, range } from 'quern';
import { describe, it } from 'vitest';
import { always, assertRefusal, gives, refuses, returns } from './modes.js';

const people = [
  { id: 1, name: 'Zoë Müller', city: 'Łódź', tags: ['admin'], role: 'owner', team: { name: 'b' } },
  { id: 2, name: 'Ann Strauß', city: null, tags: [], role: 'guest', team: { name: 'a' } },
  { id: 31, name: 'ZOE SMITH', city: 'Oslo', tags: ['a.b', 'Øst'], role: 'guest' },
  { id: 4, name: 'Zoe\u0308 İnce', city: 'ΟΔΟΣ', tags: ['axb'], role: 'guest', team: { name: 'a' } },
];
const idsOf = (query) => query.map('id');

describe('search', () => {
  const found = (text) => idsOf(from(people).search(text, 'name', 'city', 'tags', (person) => person.id));
  gives('ignores case and accents, in the text and in the rows', () => found('zoé'), [1, 31, 4]);
  gives('needs every word, in any field', () => found('  OSLO zoe '), [31]);
  gives('does not join two fields into a word', () => found('smithoslo'), []);
  gives('knows letters with a stroke', () => found('lodz').concat(found('ost')), [1, 31]);
  gives('takes ß for ss, İ for i and ς for σ', () => found('strauss').concat(found('ince οδοσ')), [2, 4]);
  gives('takes punctuation literally', () => found('a.b').concat(found('(')), [31]);
  gives('finds digits in numbers', () => found('1'), [1, 31]);
  gives('does not find a missing value', () => found('null'), []);
  gives('keeps all for blank text', () => found(' \t').concat(found(null), found(undefined)).distinct(), [1, 2, 31, 4]);
  gives('searches the rows themselves without fields', () => of('Été', 'hiver').search('ete'), ['Été']);
  gives('keeps the marks that make another letter', () => of('がっこう', 'かさ').search('か'), ['かさ']);
  refuses(
    'refuses a field without text',
    (set) => set(from(people)).search('a', 'team').toArray(),
    'BAD_ROW',
    /search/,
  );

  it('refuses what a URL should not hold', async () => {
    const manyWords = Array.from({ length: 33 }, (_, word) => word).join(' ');
    for (const text of ['x'.repeat(501), manyWords, ['a', 'b']]) {
      await assertRefusal(() => from(people).search(text, 'name'), 'BAD_CONDITION', /^search: the text/);
    }
  });
});

describe('entries of a condition that are not set', () => {
  const kept = (condition) => idsOf(from(people).where(condition));
  const all = [1, 2, 31, 4];
  const first = ['id', '=', 1];
  gives('are skipped in and', () => kept({ and: [undefined, first, false, null] }), [1]);
  gives('are skipped in or', () => kept({ or: [null, first, false] }), [1]);
  gives('leave no condition', () => kept({ or: [undefined, false] }), all);
  gives('leave none under not', () => kept({ not: { and: [undefined] } }), all);
  gives('leave none in another group', () => kept({ or: [first, { and: [false] }, { not: { or: [null] } }] }), [1]);
  gives('are not an empty or', () => kept({ or: [{ or: [] }, undefined] }), []);
  gives('are not an empty and', () => kept({ or: [first, { and: [] }] }), all);
  gives('survive JSON', () => kept(parseCondition(JSON.stringify({ or: [undefined, first] }), { id: 'number' })), [1]);
});

const columns = {
  id: 'number',
  role: optional(oneOf('owner', 'guest')),
  level: oneOf(1, 2),
  tags: 'string[]',
  team: { name: 'string' },
} as const;

describe('parseCondition', () => {
  const kept = (condition) => idsOf(from(people).where(parseCondition(condition, columns)));
  gives('takes a value of a oneOf', () => kept(['role', 'in', ['owner', null]]), [1]);
  gives('finds an item in a list', () => kept(['tags', 'includes', 'admin']), [1]);
  gives('takes a nested column by name', () => kept(['team.name', '=', 'a']), [2, 4]);
  gives('takes it by path', () => kept([['team', 'name'], '=', null]), [31]);

  it('converts text to the number of a oneOf', () => {
    assert.deepEqual(parseCondition(['level', '>=', '2'], columns), ['level', '>=', 2]);
  });

  it('says where the input is at fault', async () => {
    const faults = [
      [{ and: [null, ['role', 'in', ['guest', 'root']]] }, /at \$\.and\[1\]\[2\]\[1\].*"owner", "guest"/],
      [['role', 'includes', 'own'], /at \$\[1\]/],
      [['tags', '=', 'admin'], /at \$\[2\].*includes/],
      [['team', '=', null], /at \$\[0\].*team\.name/],
      [[['team', 'constructor'], '=', null], /at \$\[0\]/],
      [{ or: new Array(2000).fill(null) }, /more than 1000 parts/],
    ];
    for (const [input, message] of faults) {
      await assertRefusal(() => parseCondition(input, columns), 'BAD_CONDITION', message);
    }
  });

  it('needs a oneOf of texts, or of numbers', async () => {
    for (const choices of [[], ['a', 1], [['a', 'b']]]) await assertRefusal(() => oneOf(...choices), 'BAD_ARGUMENT');
  });
});

describe('parseOrder', () => {
  const sorted = (text) => idsOf(from(people).orderBy(...parseOrder(text, columns)));
  gives('reads names, paths and directions', () => sorted('team.name,-id'), [4, 2, 1, 31]);
  gives('allows a plus, and the space that a URL makes of one', () => sorted('+role, id'), [2, 4, 31, 1]);

  it('gives no keys for blank or missing text', () => {
    for (const text of ['', ' ', null, undefined]) assert.deepEqual(parseOrder(text, columns), []);
  });

  it('says where the input is at fault', async () => {
    const faults = [
      ['id,-salary', /at key 2, "salary".*id, role, level, team\.name/],
      ['tags', /at key 1/],
      ['id,', /at key 2/],
      ['__proto__', /at key 1/],
      ['id,'.repeat(400), /longer than/],
      [`${'id,'.repeat(16)}id`, /more than 16 keys/],
      [['id'], /Write text/],
    ];
    for (const [text, message] of faults)
      await assertRefusal(() => parseOrder(text, columns), 'BAD_CONDITION', message);
  });
});

describe('page', () => {
  const sorted = () => range(0, 10).orderBy(desc((n) => n % 5));
  const pages = [
    ['gives a slice and the total', { offset: 1, limit: 3 }, [9, 3, 8]],
    ['starts at the first row', { limit: 1 }, [4]],
    ['ends with the rows', { offset: 8, limit: Infinity }, [0, 5]],
    ['counts past the last row', { offset: 20, limit: 5 }, []],
    ['counts with a limit of 0', { limit: 0 }, []],
  ];
  for (const [title, options, rows] of pages) returns(title, (set) => set(sorted()).page(options), { rows, total: 10 });

  returns('needs no sort', (set) => set(range(0, 5)).page({ offset: 3, limit: 1 }), { rows: [3], total: 5 });

  always('counts afresh in each run, in one pass', async (set) => {
    for (const limit of [2, 0, 1]) {
      let pulls = 0;
      const query = set(range(0, 6).peek(() => pulls++))
        .sorted()
        .filter((n) => n % 2 === 0)
        .map(String);
      assert.deepEqual(await query.page({ limit }), { rows: ['0', '2'].slice(0, limit), total: 3 });
      assert.equal(pulls, 6);
    }
  });

  always('raises the error of a row that is not on it', async (set) => {
    const query = set(of({ k: 1, a: { b: 1 } }, { k: 2 }))
      .orderBy('k')
      .filter((r) => r.a.b > 0);
    await assert.rejects(async () => query.page({ limit: 1 }), TypeError);
  });

  it('refuses sizes that are no whole numbers', async () => {
    await assertRefusal(() => sorted().page({ offset: -1, limit: 1 }), 'BAD_SIZE', /^page: offset is -1/);
    await assertRefusal(() => sorted().page({ offset: 1 }), 'BAD_SIZE', /^page: limit is undefined/);
  });
});
