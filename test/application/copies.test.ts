// Value objects where there is more than one copy of something: a library, Quern itself, or a process.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { ObjectId } from 'bson';
import dayjs from 'dayjs';
import Decimal from 'decimal.js';
import { build } from 'esbuild';
import { DateTime } from 'luxon';
import { defineValue, from, of } from 'quern';
import { expect, test } from 'vitest';

async function minified(contents: string): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: fileURLToPath(new URL('.', import.meta.url)) },
    bundle: true,
    minify: true,
    globalName: 'bundled',
    format: 'iife',
    platform: 'browser',
    plugins: [
      {
        name: 'no threads',
        setup(bundler) {
          const path = fileURLToPath(new URL('../../src/backends/threads/needs-node.ts', import.meta.url));
          bundler.onResolve({ filter: /^#threads$/ }, () => ({ path }));
        },
      },
    ],
    alias: { bson: fileURLToPath(new URL('bson.cjs', import.meta.resolve('bson'))) },
    external: ['crypto', 'node:*'],
    write: false,
  });
  return `${outputFiles[0].text}; bundled`;
}

test('a minified copy of a library, in another realm, gives the same values', async () => {
  const other = runInNewContext(
    await minified(`
      export { default as Decimal } from 'decimal.js';
      export { default as Big } from 'big.js';
      export { default as BigNumber } from 'bignumber.js';
      export { default as dayjs } from 'dayjs';
      export { DateTime } from 'luxon';
      export { ObjectId } from 'bson';
      export { Temporal } from 'temporal-polyfill';`),
    { TextEncoder, TextDecoder, crypto, require: process.getBuiltinModule, Buffer },
  );
  const id = new ObjectId();
  const digits = '1.00000000000000000001';
  const ours = [new Decimal(digits), id, dayjs(5), DateTime.fromMillis(6)];
  const theirs = [
    ...[other.Decimal, other.Big, other.BigNumber].map((Type) => new Type(digits)),
    new other.ObjectId(id.toHexString()),
    other.dayjs(6),
    other.DateTime.fromMillis(5),
    other.Temporal.Instant.fromEpochMilliseconds(5),
  ];
  expect(from(theirs).except(ours).count()).toBe(0);
  expect(from(theirs.slice(0, 3)).sum().toFixed()).toBe('3.00000000000000000003');
});

const LITE = "export { defineValue, of } from '../../src/lite.ts';";

test('two copies of Quern share what is defined', async () => {
  const second = new Function(`${await minified(LITE)}; return bundled;`)();
  for (const [define, query] of [
    [defineValue, second.of],
    [second.defineValue, of],
  ]) {
    class Id {}
    const twins = query(new Id(), new Id()).distinct();
    expect(twins.count()).toBe(2);
    define(Id, { key: () => 1 });
    expect(twins.count()).toBe(1);
  }
});

test("the engine's own Temporal is recognised", async () => {
  const script = `${await minified(LITE)};
    const kinds = [
      (n) => Temporal.PlainDate.from({ year: 2024, month: 1, day: n }),
      (n) => Temporal.Instant.fromEpochNanoseconds(BigInt(n)),
      (n) => Temporal.Duration.from({ hours: n }),
    ];
    const sorted = (make) => bundled.of(10, 9, 10, 1).distinct((n) => make(n)).orderBy((n) => make(n)).toArray();
    console.log(JSON.stringify(kinds.map(sorted)));`;
  const flags = 'Temporal' in globalThis ? [] : ['--harmony-temporal'];
  const output = execFileSync(process.execPath, flags, { input: script, encoding: 'utf8' });
  expect(JSON.parse(output)).toEqual(Array(3).fill([1, 9, 10]));
});
