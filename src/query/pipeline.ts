import type { Step } from '../backends/step.js';
import { readCount, refuseExtra } from './arguments.js';
import { readFunction, readPredicate, readSelector } from './callbacks.js';
import { FIRST_PARAM } from './params.js';
import { Runnable } from './runnable.js';
import { SELECTOR_NODES } from './steps/rows.js';
import { orderByStep, sortedStep } from './steps/sequences.js';
import { fixedStep, selectorStep } from './steps/shapes.js';

/**
 * What every query is at run time. Its methods check their arguments and make steps; none of them sees a row.
 * These are the ones that every bundle has, and methods/ adds the others. types/query.ts has the public types and the
 * documentation.
 */
export class Pipeline extends Runnable {
  filter(predicate: unknown): Pipeline {
    return next(this, selectorStep(this.root, 'filter', readPredicate(predicate, 'filter'), SELECTOR_NODES.filter));
  }

  map(selector: unknown, extra?: unknown): Pipeline {
    refuseExtra(extra, 'map', 'It takes one selector. For several fields, use select().');
    return next(this, selectorStep(this.root, 'map', readSelector(selector, 'map'), SELECTOR_NODES.map));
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

  sorted(comparator?: unknown, extra?: unknown): Pipeline {
    refuseExtra(extra, 'sorted', 'For keys and directions, use orderBy().');
    return next(this, sortedStep(this.root, comparator));
  }

  orderBy(...keys: unknown[]): Pipeline {
    // No keys is no mistake: a data table in a page starts out unsorted.
    if (keys.length === 0) return this;
    return next(this, orderByStep(this.root, keys));
  }

  pipe(fn: unknown, extra?: unknown): unknown {
    refuseExtra(extra, 'pipe', 'Call pipe() once for each function.');
    return readFunction(fn, 'pipe', 'the argument')(this);
  }
}

export function next(query: Pipeline, step: Step): Pipeline {
  return new Pipeline(step, query.settings);
}
