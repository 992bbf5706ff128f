import type { JoinKind } from '../../planner/plan/node.js';
import { createStep, type Step } from '../backends/step.js';
import { createThreadEngine } from '../backends/threads/index.js';
import { readCount, readOptions, readSize, refuseExtra } from './arguments.js';
import { readFunction, readPredicate, readSelector } from './callbacks.js';
import { FIRST_PARAM } from './params.js';
import { Runnable } from './runnable.js';
import { mergeSettings, readSettings, withSettingsOfInput } from './settings.js';
import { extendStep, namesStep, renameStep } from './steps/fields.js';
import { aggregateStep, readGroupKeys } from './steps/groups.js';
import { joinName, joinStep } from './steps/joins.js';
import { mapAsyncStep, SELECTOR_NODES, whereStep } from './steps/rows.js';
import { distinctStep, gatherStep, orderByStep, scanStep, sortedStep } from './steps/sequences.js';
import { fixedStep, NO_VALUES, selectorStep } from './steps/shapes.js';
import { fromStep } from './steps/source.js';
import { windowStep } from './steps/window.js';

const ONE_INPUT = 'It takes one other input, and compares whole rows.';

/**
 * What every query is at run time. Its methods check their arguments and make steps; none of them sees a row.
 * types/query.ts has the public types and the documentation.
 * @example new Pipeline(fromStep([1, 2], 'from'), {}).limit(1)
 */
export class Pipeline extends Runnable {
  filter(predicate: unknown): Pipeline {
    return next(this, selectorStep(this.root, 'filter', readPredicate(predicate, 'filter'), SELECTOR_NODES.filter));
  }

  map(selector: unknown, extra?: unknown): Pipeline {
    refuseExtra(extra, 'map', 'It takes one selector. For several fields, use select().');
    return next(this, selectorStep(this.root, 'map', readSelector(selector, 'map'), SELECTOR_NODES.map));
  }

  flatMap(selector: unknown): Pipeline {
    return next(this, selectorStep(this.root, 'flatMap', readSelector(selector, 'flatMap'), SELECTOR_NODES.flatMap));
  }

  peek(action: unknown): Pipeline {
    return next(this, selectorStep(this.root, 'peek', readFunction(action, 'peek', 'the action'), SELECTOR_NODES.peek));
  }

  indexed(extra?: unknown): Pipeline {
    refuseExtra(extra, 'indexed', 'It counts from 0. Use zip(range(1, Infinity)) to start elsewhere.');
    return next(this, fixedStep({ op: 'indexed', step: 'indexed' }, [this.root]));
  }

  where(...args: unknown[]): Pipeline {
    return args.length === 1 && args[0] === undefined ? this : next(this, whereStep(this.root, args));
  }

  limit(count: unknown, extra?: unknown): Pipeline {
    refuseExtra(extra, 'limit', 'Call skip() first for an offset.');
    const values = [readCount(count, 'limit')];
    return next(this, fixedStep({ op: 'slice', step: 'limit', end: FIRST_PARAM }, [this.root], values));
  }

  skip(count: unknown): Pipeline {
    const values = [readCount(count, 'skip')];
    return next(this, fixedStep({ op: 'slice', step: 'skip', start: FIRST_PARAM }, [this.root], values));
  }

  takeWhile(predicate: unknown): Pipeline {
    const checked = readPredicate(predicate, 'takeWhile');
    return next(this, selectorStep(this.root, 'takeWhile', checked, SELECTOR_NODES.takeWhile));
  }

  dropWhile(predicate: unknown): Pipeline {
    const checked = readPredicate(predicate, 'dropWhile');
    return next(this, selectorStep(this.root, 'dropWhile', checked, SELECTOR_NODES.dropWhile));
  }

  sorted(comparator?: unknown, extra?: unknown): Pipeline {
    refuseExtra(extra, 'sorted', 'For keys and directions, use orderBy().');
    return next(this, sortedStep(this.root, comparator));
  }

  orderBy(...keys: unknown[]): Pipeline {
    return next(this, orderByStep(this.root, keys));
  }

  reversed(): Pipeline {
    return next(this, fixedStep({ op: 'reversed', step: 'reversed' }, [this.root]));
  }

  distinct(...keys: unknown[]): Pipeline {
    return next(this, distinctStep(this.root, 'distinct', keys));
  }

  concat(...others: unknown[]): Pipeline {
    return others.length === 0 ? this : combine(this, 'concat', others);
  }

  union(other: unknown, extra?: unknown): Pipeline {
    refuseExtra(extra, 'union', ONE_INPUT);
    const both = withInputs(this, 'union', [other], (inputs) => fixedStep({ op: 'concat', step: 'union' }, inputs));
    return next(both, distinctStep(both.root, 'union', []));
  }

  intersect(other: unknown, extra?: unknown): Pipeline {
    refuseExtra(extra, 'intersect', ONE_INPUT);
    return combine(this, 'intersect', [other]);
  }

  except(other: unknown, extra?: unknown): Pipeline {
    refuseExtra(extra, 'except', ONE_INPUT);
    return combine(this, 'except', [other]);
  }

  zip(other: unknown, extra?: unknown): Pipeline {
    refuseExtra(extra, 'zip', 'It pairs two inputs. Use map() on the pairs, or zip() again.');
    return combine(this, 'zip', [other]);
  }

  chunk(size: unknown, extra?: unknown): Pipeline {
    refuseExtra(extra, 'chunk', 'It takes the size alone. For arrays that overlap, use sliding().');
    const values = [readSize(size, 1, 'chunk')];
    return next(this, fixedStep({ op: 'chunk', step: 'chunk', size: FIRST_PARAM }, [this.root], values));
  }

  sliding(size: unknown, extra?: unknown): Pipeline {
    refuseExtra(extra, 'sliding', 'It moves by one row. For arrays that do not overlap, use chunk().');
    const values = [readSize(size, 1, 'sliding')];
    return next(this, fixedStep({ op: 'sliding', step: 'sliding', size: FIRST_PARAM }, [this.root], values));
  }

  scan(reducer: unknown, ...initial: unknown[]): Pipeline {
    return next(this, scanStep(this.root, reducer, initial));
  }

  gather(gatherer: unknown): Pipeline {
    return next(this, gatherStep(this.root, gatherer));
  }

  select(...names: unknown[]): Pipeline {
    return next(this, namesStep(this.root, 'select', names));
  }

  omit(...names: unknown[]): Pipeline {
    return next(this, namesStep(this.root, 'omit', names));
  }

  rename(names: unknown): Pipeline {
    return next(this, renameStep(this.root, names));
  }

  extend(fields: unknown, extra?: unknown): Pipeline {
    refuseExtra(extra, 'extend', 'Pass one object, or call extend() again.');
    return next(this, extendStep(this.root, fields));
  }

  join(other: unknown, options: unknown): Pipeline {
    return join(this, 'inner', other, options);
  }

  leftJoin(other: unknown, options: unknown): Pipeline {
    return join(this, 'left', other, options);
  }

  fullJoin(other: unknown, options: unknown): Pipeline {
    return join(this, 'full', other, options);
  }

  groupJoin(other: unknown, options: unknown): Pipeline {
    return join(this, 'group', other, options);
  }

  semiJoin(other: unknown, options: unknown): Pipeline {
    return join(this, 'semi', other, options);
  }

  antiJoin(other: unknown, options: unknown): Pipeline {
    return join(this, 'anti', other, options);
  }

  crossJoin(other: unknown, options: unknown): Pipeline {
    return join(this, 'cross', other, options);
  }

  groupBy(...args: unknown[]): { aggregate(collectors: unknown): Pipeline } {
    const keys = readGroupKeys(args);
    return { aggregate: (collectors) => next(this, aggregateStep(this.root, keys, collectors)) };
  }

  aggregate(collectors: unknown): Pipeline {
    return next(this, aggregateStep(this.root, [], collectors));
  }

  window(options: unknown, functions: unknown): Pipeline {
    return next(this, windowStep(this.root, options, functions));
  }

  mapAsync(fn: unknown, options?: unknown): Pipeline {
    return next(this, mapAsyncStep(this.root, fn, options));
  }

  toAsync(): Pipeline {
    return new Pipeline(this.root, mergeSettings({ isAsync: true }, this.settings));
  }

  parallel(options?: unknown): Pipeline {
    const { workers } = readOptions(options, ['workers'], 'parallel');
    const engine = createThreadEngine(workers === undefined ? undefined : readSize(workers, 1, 'parallel', 'workers'));
    const step = fixedStep({ op: 'parallel', step: 'parallel', engine: FIRST_PARAM }, [this.root], [engine]);
    // The query is async even where the plan turns out to need no worker.
    return next(this, step).toAsync();
  }

  local(): Pipeline {
    return next(this, fixedStep({ op: 'local', step: 'local' }, [this.root]));
  }

  pipe(fn: unknown, extra?: unknown): unknown {
    refuseExtra(extra, 'pipe', 'Call pipe() once for each function.');
    return readFunction(fn, 'pipe', 'the argument')(this);
  }

  options(options: unknown): Pipeline {
    return new Pipeline(this.root, mergeSettings(readSettings(options), this.settings));
  }
}

function next(query: Pipeline, step: Step): Pipeline {
  return new Pipeline(step, query.settings);
}

/** Adds a step that has other inputs. Those that are queries join the plan, and bring their settings. */
function withInputs(query: Pipeline, step: string, others: unknown[], stepOf: (inputs: Step[]) => Step): Pipeline {
  const inputs = [query.root];
  let { settings } = query;
  for (const other of others) {
    if (other instanceof Pipeline) {
      inputs.push(other.root);
      settings = withSettingsOfInput(settings, other.settings);
    } else {
      inputs.push(fromStep(other, step));
    }
  }
  return new Pipeline(stepOf(inputs), settings);
}

function combine(query: Pipeline, op: 'concat' | 'intersect' | 'except' | 'zip', others: unknown[]): Pipeline {
  // The number of inputs is part of the key, since a concat may have any number.
  return withInputs(query, op, others, (inputs) => createStep({ op, step: op }, NO_VALUES, inputs, `${inputs.length}`));
}

function join(query: Pipeline, kind: JoinKind, other: unknown, options: unknown): Pipeline {
  return withInputs(query, joinName(kind), [other], (inputs) => joinStep(kind, inputs, options));
}
