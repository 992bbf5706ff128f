import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { readCallback } from '../../../planner/read/read-callback.js';
import { randomCallbacks } from './random-callbacks.js';
import { print } from './support.js';
import { compiledSources, TOOLS } from './tools.js';

const SEED = Number(process.env.QUERN_SEED ?? 5);
const COUNT = Number(process.env.QUERN_RUNS ?? 2000);

const ROWS = [
  { a: 1, b: 2, c: { a: 0, b: [1], c: { a: 'a' } } },
  { a: 0, b: null, c: {} },
  { a: { a: 1, b: { c: 2 } }, b: [2], c: { c: null } },
  { b: 'a' },
];

/** Thrown by an opaque part of a term, about which nothing is claimed. */
const UNKNOWN = Symbol('unknown');

const outerVariables = () => ({ x: 1, y: { a: [] }, z: null, r: { a: 2, c: {} } });

const boxes = new Map();

const HELPERS = {
  Error,
  undefined,
  // A term repeats a call for each use of its result, so the helper must give the same object each time.
  pure: (value) => boxes.get(value) ?? boxes.set(value, [value]).get(value),
  unknown() {
    throw UNKNOWN;
  },
};

/** Compiles a source so that each free name is looked up in a scope that is given for each call. */
function compile(source) {
  const inScope = new Function('scope', `with (scope) return (function () { "use strict"; return ${source} })()`);
  return (row) => {
    const outer = outerVariables();
    const names = new Set();
    const counters = new Proxy({}, { get: (_, kind) => (kind === 'b' ? new Proxy({}, { get: () => [] }) : []) });
    const scope = new Proxy(outer, {
      has(_, name) {
        names.add(name);
        return name in outer || name in HELPERS || name.startsWith('cov_');
      },
      get: (_, name) => (String(name).startsWith('cov_') ? () => counters : (HELPERS[name] ?? outer[name])),
    });
    try {
      return { value: inScope(scope)(row), outer, names };
    } catch (error) {
      return { error, outer, names };
    }
  };
}

/** A row that records each field that is read, and `'*'` for anything else that is done to it. */
function watch(row, touched) {
  const trap =
    (_, operation) =>
    (target, name, ...rest) => {
      touched.add(operation === 'get' ? name : '*');
      return Reflect[operation](target, name, ...rest);
    };
  return new Proxy(row, new Proxy({}, { get: trap }));
}

/** The whole body, and each field of an object, since the planner also computes those on their own. */
function claimsOf({ body }) {
  const isPlain = body.kind === 'object' && body.entries.every(({ kind }) => kind === 'field');
  const fields = isPlain ? [...new Map(body.entries.map(({ name, value }) => [name, value]))] : [];
  return [[undefined, body], ...fields].map(([name, term]) => ({
    name,
    compute: compile(`(row) => (${print(term, () => 'unknown()')})`),
  }));
}

/** Calls a callback on each row, and lists what happened that its reading rules out. */
function faultsOf(source, tally) {
  const reading = readCallback(source);
  if (!reading.readable) return reading.reason.includes('inside a block') ? [] : [reading.reason];
  const call = compile(source);
  const claims = claimsOf(reading);
  const [use = { fields: [] }] = reading.parameters;
  const mayChange = (target) =>
    reading.effects.some(
      ({ kind, targets = [] }) => targets.includes(target) || (kind === 'assigns' && target === 'outer'),
    );
  const faults = [];

  for (const original of ROWS) {
    const row = structuredClone(original);
    const touched = new Set();
    const real = call(use.escape ? row : watch(row, touched));

    if ([...touched].some((name) => !use.fields.includes(name))) faults.push('reads another field');
    if ([...real.names].some((name) => !reading.captures.includes(name) && !reading.toolNames.includes(name))) {
      faults.push('captures another name');
    }
    if (!isDeepStrictEqual(row, original) && !mayChange(0)) faults.push('changes the row');
    if (!isDeepStrictEqual(real.outer, outerVariables()) && !mayChange('outer')) faults.push('changes what is outside');

    for (const { name, compute } of claims) {
      const claimed = compute(structuredClone(original));
      if ('error' in real) {
        if (reading.exact && name === undefined && !('error' in claimed)) faults.push('is exact, and hides an error');
      } else if (claimed.error !== UNKNOWN) {
        tally.compared++;
        const value = name === undefined ? real.value : real.value[name];
        if ('error' in claimed || !isDeepStrictEqual(claimed.value, value)) faults.push('returns something else');
      }
    }
  }
  return faults;
}

function check(sources) {
  const tally = { compared: 0 };
  const faults = sources.flatMap((source) => faultsOf(source, tally).map((fault) => `${source} ${fault}`));
  expect([...new Set(faults)].sort((a, b) => a.length - b.length).slice(0, 5)).toEqual([]);
  expect(tally.compared).toBeGreaterThan(sources.length);
}

test('random callbacks do nothing that their readings rule out', () => {
  check(randomCallbacks(COUNT, SEED));
}, 600_000);

// tsc is left out: on some of these programs it overflows its own stack.
test.each(['esbuild, minifying to ES2017', 'Istanbul, after lowering'])(
  'nor do they after %s',
  (name) => {
    // A compiler refuses to assign to a constant, where JavaScript only throws.
    const sources = randomCallbacks(COUNT / 20, SEED + 1).map((source) => source.replaceAll('const ', 'let '));
    check(compiledSources(sources, TOOLS[name]));
  },
  600_000,
);
