const assert = require('node:assert');

/** Checks that what `one` makes works in `other`. Each has the exports of quern, quern/node and quern/sql. */
module.exports = async function across(one, other) {
  const rows = [
    { k: 'a', n: 1 },
    { k: 'b', n: 5 },
    { k: 'a', n: 3 },
  ];
  const query = other
    .from(one.from(rows))
    .semiJoin(one.of({ k: 'a' }), { on: { k: 'k' } })
    .where(one.parseCondition('["n", ">", 0]', { n: 'number' }))
    .filter(one.bind({ most: 4 }, (row, { most }) => row.n < most))
    .window({ orderBy: [one.desc('n')] }, { place: one.rank() })
    .orderBy(one.desc('n'));
  assert.strictEqual(query.collect(one.mapping('place', other.joining())), '12');
  assert.match(query.explain(), /semiJoin/);

  one.configure({ assumePure: true });
  let calls = 0;
  const counted = () => calls++;
  other
    .from(rows)
    .map((row) => counted(row))
    .count();
  one.configure({ assumePure: false });
  assert.strictEqual(calls, 0);

  assert.throws(() => one.of(1).limit(-1), other.QuernError);
  await assert.rejects(one.lines('no-such-file').count(), other.FileError);

  const table = one
    .trino({ server: 'http://never-asked.invalid', catalog: 'c', schema: 's', user: 'test' })
    .table('sales', { n: 'number' });
  assert.match(JSON.stringify(other.toSql(table.orderBy(other.desc('n')))), /ORDER BY/);
};
