// Runs a program's text on the model or on Quern, and records all that can be observed.

import type { Rule } from '../../planner/rules/rule.js';
import * as quern from '../../src/index.js';
import { fromExternal, partsOf } from '../../src/query/internal.js';
import { Pipeline } from '../../src/query/pipeline.js';
import { ALL_INDEXES, tableIfHeld } from '../behaviour/on-tables.js';
import { customSource } from './custom-source.js';
import { describeError, type Failure, failureOf } from './failures.js';
import { forgivingText } from './forgiving-text.js';
import type { Program } from './generate/program.js';
import { declarationsIn } from './generate/sharing.js';
import { markedText } from './marked-text.js';
import { attempt, withSubstitute } from './model/accidents.js';
import { model } from './model/index.js';
import { parquetSource, rowsInParquet } from './parquet-source.js';
import type { Path } from './paths.js';
import { snapshot } from './snapshot.js';
import { createWorld, type Event } from './world.js';

/** One way for Quern to run a program. */
export interface Setup {
  path: Path;
  optimize: boolean;
  compile: boolean;
  /** Only for a program without hidden effects. */
  assumePure?: boolean;
  /** Who reads the callbacks. The default is the parser, at run time. */
  reader?: 'plugin' | 'nobody';
  /** Replaces the planner's rules. */
  batches?: readonly (readonly Rule[])[];
}

export interface Outcome {
  /** The result, or the error. */
  result: string;
  failure?: Failure;
  /** The error in full, for a report. */
  stack?: string;
  events: Event[];
  /** The sources' rows and the variable `ticks`, after the run. */
  state: string;
  misuses: string[];
}

const bodyOf = (program: Program) =>
  `${declarationsIn(program.query)}const query = prepare(${program.query});\nreturn ${program.terminal};`;

/** Makes a function that turns a program's text, after `rewrite`, into a run of it. Each program is compiled once. */
function loader(rewrite: (body: string) => string) {
  const compiled = new WeakMap();
  return (program: Program, scope, variables) => {
    if (!compiled.has(program)) {
      const names = Object.keys(scope).join(', ');
      const run = `function (scope) { 'use strict'; const { ${names} } = scope; ${rewrite(bodyOf(program))} }`;
      // `with` lets the program and the world's helpers share variables.
      compiled.set(program, new Function('variables', `with (variables) return ${run};`));
    }
    return compiled.get(program)(variables).bind(variables, scope);
  };
}

const loadAsWritten = loader((body) => body);
const loadForgiving = loader(forgivingText);
const loadMarked = loader(markedText);

function loop(query, wanted, consume) {
  let taken = 0;
  for (const row of query) {
    consume(row);
    if (++taken === wanted) break;
  }
}

async function loopAsync(query, wanted, consume) {
  let taken = 0;
  for await (const row of query) {
    consume(row);
    if (++taken === wanted) break;
  }
}

async function observe(program: Program, library, world = createWorld(), load = loadAsWritten): Promise<Outcome> {
  // Text that does not compile is the generator's fault, and must not pass for an error that all runs agree on.
  const run = load(program, { ...library, ...world.scope }, world.variables);
  let ending: Pick<Outcome, 'result' | 'failure' | 'stack'>;
  try {
    ending = { result: snapshot(await run()) };
  } catch (error) {
    ending = { result: `throws ${describeError(error)}`, failure: failureOf(error), stack: error?.stack };
  }
  const state = snapshot({ rows: world.inputs, ticks: world.variables.ticks });
  return { ...ending, events: world.events, state, misuses: world.misuses() };
}

const same = (value) => value;

/** Rows that tell when one of them is read after a later one has been taken from the list. */
function watchedForLateReads(rows, onLateRead: () => void) {
  let latest = 0;
  const watched = [];
  rows.forEach((row, position) => {
    const get = (target, name) => {
      if (position < latest) onLateRead();
      return target[name];
    };
    const proxy = new Proxy({ ...row }, { get });
    Object.defineProperty(watched, position, {
      get() {
        latest = position;
        return proxy;
      },
    });
  });
  return watched;
}

/** A file's batches. It has a bad line ahead of each, which it reports if it has an `onError`. */
function* batchesOf(rows, onError?: () => void) {
  for (let start = 0; start < rows.length; start += 3) {
    onError?.();
    yield rows.slice(start, start + 3);
  }
}

const MODEL = {
  ...model,
  source: model.from,
  file: (rows, onError) => model.from(() => batchesOf(rows, onError)).flatMap(same),
  parquet: (rows, layout) => model.from(() => rowsInParquet(rows, layout)),
  custom: (rows) => model.from(rows),
  withIndexes: same,
  enter: same,
  prepare: same,
  later: same,
  loop,
};

/** With `onLateRead`, a cursor gives a new object for each row, and reports any read of one that it has moved past. */
export function runModel(program: Program, onLateRead?: () => void): Promise<Outcome> {
  const world = createWorld();
  if (onLateRead)
    world.scope.cursor = (name, rows) => world.scope.counting(name, watchedForLateReads(rows, onLateRead));
  return observe(program, MODEL, world);
}

/** Runs the model so that each value that fails by accident is `substitute` instead. */
export function runModelPastAccidents(program: Program, substitute): Promise<Outcome> {
  const destructurable = (row) => row ?? new Proxy({}, { get: () => substitute });
  return observe(program, { ...MODEL, attempt, destructurable }, createWorld(), (...given) => {
    const run = loadForgiving(...given);
    return () => withSubstitute(substitute, run);
  });
}

/** Stands for a file: it gives batches, and leaves out every column that it may. */
function file(rows, onError?: () => void) {
  return fromExternal({
    label: 'file',
    callbacks: onError && [onError],
    async *batches({ columns }) {
      const isWanted = ([name]) => columns?.includes(name) ?? true;
      const read = rows.map((row) => Object.fromEntries(Object.entries(row).filter(isWanted)));
      yield* batchesOf(read, onError);
    },
  });
}

const publicNames = Object.fromEntries(Object.entries(quern).filter(([name]) => name in model));

export function runQuern(program: Program, { path, batches, reader, ...options }: Setup): Promise<Outcome> {
  let sources = 0;
  const library = {
    ...publicNames,
    source: (iterable) => path.source(iterable, sources++),
    file,
    parquet: parquetSource,
    withIndexes: (rows) => tableIfHeld(rows, ALL_INDEXES) ?? rows,
    custom: (rows, answers, isTyped) => customSource(rows, answers, isTyped, path.isAsync),
    enter: path.enter,
    later: async (value) => value,
    loop: path.isAsync || program.isAsync ? loopAsync : loop,
    prepare(written) {
      const query = path.finish(written).options(options);
      if (!batches && reader !== 'nobody') return query;
      const { step, settings } = partsOf(query, 'test');
      return new Pipeline(step, { ...settings, batches, ...(reader === 'nobody' && { read: undefined }) });
    },
  };
  return observe(program, library, createWorld(), reader === 'plugin' ? loadMarked : loadAsWritten);
}
