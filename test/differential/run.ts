// Runs a program's text on the model or on Quern, and records all that can be observed.
import type { Rule } from '../../planner/rules/rule.js';
import * as quern from '../../src/index.js';
import { fromExternal, partsOf } from '../../src/query/internal.js';
import { Pipeline } from '../../src/query/pipeline.js';
import type { Program } from './generate/program.js';
import { model } from './model/index.js';
import { Refusal } from './model/values.js';
import type { Path } from './paths.js';
import { snapshot } from './snapshot.js';
import { Boom, createWorld, type Event } from './world.js';

/** One way for Quern to run a program. */
export interface Setup {
  path: Path;
  optimize: boolean;
  compile: boolean;
  /** Replaces the planner's rules. */
  batches?: readonly (readonly Rule[])[];
}

export interface Outcome {
  /** The result, or the error. */
  result: string;
  failed: boolean;
  /** The error in full, for a report. */
  stack?: string;
  events: Event[];
  /** The sources' rows after the run. */
  inputs: string;
  misuses: string[];
}

/** The variables that callbacks capture. `ticks` is changed by impure callbacks and by the consumer's loop. */
const PRELUDE = `
  'use strict';
  let ticks = 0;
  const one = 1, two = 2, nameOfA = 'a', limits = { two, same }, seen = new Set();
  const nextTick = () => log('tick', ticks++);
  const trail = { push: (value) => log('trail', value) };`;

const evaluators = new WeakMap();

function evaluate(program: Program, scope) {
  if (!evaluators.has(program)) {
    const body = `${PRELUDE}\nconst query = prepare(${program.query});\nreturn ${program.terminal};`;
    evaluators.set(program, new Function(`{ ${Object.keys(scope).join(', ')} }`, `return (() => {${body}})();`));
  }
  return evaluators.get(program)(scope);
}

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

function describeError(error): string {
  if (error instanceof Refusal || error instanceof quern.QuernError) return error.code;
  // The engine words a TypeError from the text around it, which is not the same once a callback is inlined.
  return error instanceof Boom ? `Boom: ${error.message}` : String(error?.name);
}

async function observe(program: Program, library, world = createWorld()): Promise<Outcome> {
  const ending = { result: '', failed: false, stack: undefined };
  try {
    ending.result = snapshot(await evaluate(program, { ...library, ...world.scope }));
  } catch (error) {
    Object.assign(ending, { result: `throws ${describeError(error)}`, failed: true, stack: error?.stack });
  }
  return { ...ending, events: world.events, inputs: snapshot(world.inputs), misuses: world.misuses() };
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

/** With `onLateRead`, a cursor gives a new object for each row, and reports any read of one that it has moved past. */
export function runModel(program: Program, onLateRead?: () => void): Promise<Outcome> {
  const world = createWorld();
  if (onLateRead)
    world.scope.cursor = (name, rows) => world.scope.counting(name, watchedForLateReads(rows, onLateRead));
  return observe(
    program,
    { ...model, source: model.from, file: model.from, enter: same, prepare: same, later: same, loop },
    world,
  );
}

/** Stands for a file: it gives batches, and leaves out every column that it may. */
function file(rows) {
  return fromExternal({
    label: 'file',
    async *batches({ columns }) {
      const isWanted = ([name]) => columns?.includes(name) ?? true;
      const read = rows.map((row) => Object.fromEntries(Object.entries(row).filter(isWanted)));
      while (read.length > 0) yield read.splice(0, 3);
    },
  });
}

const publicNames = Object.fromEntries(Object.entries(quern).filter(([name]) => name in model));

export function runQuern(program: Program, { path, optimize, compile, batches }: Setup): Promise<Outcome> {
  let sources = 0;
  return observe(program, {
    ...publicNames,
    source: (iterable) => path.source(iterable, sources++),
    file,
    enter: path.enter,
    later: async (value) => value,
    loop: path.isAsync || program.isAsync ? loopAsync : loop,
    prepare(written) {
      const query = path.finish(written).options({ optimize, compile });
      if (!batches) return query;
      const { step, settings } = partsOf(query, 'test');
      return new Pipeline(step, { ...settings, batches });
    },
  });
}
