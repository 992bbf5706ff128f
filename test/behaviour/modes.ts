// Every case here runs in every mode. The cases use only the public API, `describe`, `it` and `node:assert`,
// so that test/builds can also run them outside vitest.
import assert from 'node:assert/strict';
import { QuernError } from 'quern';
import { it } from 'vitest';
import { onSources } from './on-sources.js';
import { ALL_INDEXES, onTables } from './on-tables.js';

const OPTIONS = [false, true].flatMap((optimize) => [false, true].map((compile) => ({ optimize, compile })));
const SYNC_MODES = OPTIONS.map((options) => ({ ...options, isAsync: false }));
const ASYNC_MODES = OPTIONS.map((options) => ({ ...options, isAsync: true }));
const TABLE_MODES = [
  ...SYNC_MODES.map((mode) => ({ ...mode, usesTables: true })),
  { optimize: true, compile: true, isAsync: true, usesTables: true },
  { optimize: true, compile: false, isAsync: true, usesTables: true, usesIndexes: true },
  { optimize: true, compile: true, isAsync: false, usesTables: true, usesIndexes: true },
];
const SOURCE_MODES = [
  { optimize: true, compile: true, isAsync: false, usesSources: true },
  { optimize: true, compile: false, isAsync: true, usesSources: true },
];

function withSourcesOf({ usesTables, usesIndexes, usesSources }, written) {
  if (usesSources) return onSources(written);
  return usesTables ? onTables(written, usesIndexes && ALL_INDEXES) : written;
}

function inModes(modes) {
  return (title: string, body: (set, mode) => unknown) =>
    it(title, async () => {
      for (const mode of modes) {
        const { isAsync, optimize, compile } = mode;
        const set = (written) => {
          const query = withSourcesOf(mode, written);
          return (isAsync ? query.toAsync() : query).options({ optimize, compile });
        };
        try {
          await body(set, mode);
        } catch (cause) {
          throw new Error(`With ${JSON.stringify(mode)}: ${cause?.message}`, { cause });
        }
      }
    });
}

/**
 * A case that runs as written and optimized, interpreted and compiled, sync and async, on arrays, tables and sources.
 * `set` puts a query in the mode.
 * For instance: always('counts', async (set) => assert.equal(await set(of(7)).count(), 1));
 */
export const always = inModes([...SYNC_MODES, ...ASYNC_MODES, ...TABLE_MODES, ...SOURCE_MODES]);

/** For a case about the very objects or arrays that went in, of which a table has only copies. */
export const onArrays = inModes([...SYNC_MODES, ...ASYNC_MODES]);

/** The same, but `set` leaves a query sync or async as it is. */
export const asItIs = inModes(SYNC_MODES);

/** For cases that are slow: two modes that between them have each setting on and off. */
export const inOppositeModes = inModes([
  { optimize: false, compile: false, isAsync: true },
  { optimize: true, compile: true, isAsync: false },
]);

/** Reads a query with a loop, and breaks out after `wanted` rows. */
export async function loopOver(query, { isAsync }, wanted = Infinity) {
  const rows = [];
  if (isAsync) {
    for await (const row of query) if (rows.push(row) === wanted) break;
  } else {
    for (const row of query) if (rows.push(row) === wanted) break;
  }
  return rows;
}

/** A case for the rows of a query, which is run twice: by `toArray()` and by a loop. */
export function gives(title: string, build: () => unknown, expected: unknown[]): void {
  always(title, async (set, mode) => {
    const query = set(build());
    assert.deepEqual(await query.toArray(), expected);
    assert.deepEqual(await loopOver(query, mode), expected);
  });
}

/** A case for what a terminal returns for these rows. */
export function returns(title: string, run: (set) => unknown, expected: unknown): void {
  always(title, async (set) => assert.deepEqual(await run(set), expected));
}

/** Asserts that `run` throws or rejects with a `QuernError` of this code, whose message matches each pattern. */
export async function assertRefusal(run: () => unknown, code: string, ...patterns: RegExp[]): Promise<void> {
  await assert.rejects(
    async () => run(),
    (error) => {
      if (!(error instanceof QuernError)) throw error;
      assert.equal(error.code, code);
      for (const pattern of patterns) assert.match(error.message, pattern);
      return true;
    },
  );
}

/** A case for an error of Quern's. */
export function refuses(title: string, run: (set) => unknown, code: string, ...patterns: RegExp[]): void {
  always(title, (set) => assertRefusal(() => run(set), code, ...patterns));
}
