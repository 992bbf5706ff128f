import {
  CHUNK,
  DROP_WHILE,
  INDEXED,
  REVERSED,
  SCAN,
  SLIDING,
  TAKE_WHILE,
  ZIP,
} from '../../backends/catalog/operators.js';
import { readSize, refuseExtra } from '../arguments.js';
import { readPredicate } from '../callbacks.js';
import { FIRST_PARAM } from '../params.js';
import { next, type Pipeline } from '../pipeline.js';
import { SELECTOR_NODES } from '../steps/rows.js';
import { gatherStep, scanStep } from '../steps/sequences.js';
import { fixedStep, selectorStep } from '../steps/shapes.js';
import { combine } from './inputs.js';
import type { MethodGroup } from './method-group.js';

/** The steps that go by the order of the rows. A gatherer provides its own operator. */
export const sequences = {
  operators: [INDEXED, TAKE_WHILE, DROP_WHILE, REVERSED, ZIP, CHUNK, SLIDING, SCAN],
  steps: {
    indexed(extra?: unknown): Pipeline {
      refuseExtra(extra, 'indexed', 'It counts from 0. Use zip(range(1, Infinity)) to start elsewhere.');
      return next(this, fixedStep({ op: 'indexed', step: 'indexed' }, [this.root]));
    },

    takeWhile(predicate: unknown): Pipeline {
      const checked = readPredicate(predicate, 'takeWhile');
      return next(this, selectorStep(this.root, 'takeWhile', checked, SELECTOR_NODES.takeWhile));
    },

    dropWhile(predicate: unknown): Pipeline {
      const checked = readPredicate(predicate, 'dropWhile');
      return next(this, selectorStep(this.root, 'dropWhile', checked, SELECTOR_NODES.dropWhile));
    },

    reversed(): Pipeline {
      return next(this, fixedStep({ op: 'reversed', step: 'reversed' }, [this.root]));
    },

    zip(other: unknown, extra?: unknown): Pipeline {
      refuseExtra(extra, 'zip', 'It pairs two inputs. Use map() on the pairs, or zip() again.');
      return combine(this, 'zip', [other]);
    },

    chunk(size: unknown, extra?: unknown): Pipeline {
      refuseExtra(extra, 'chunk', 'It takes the size alone. For arrays that overlap, use sliding().');
      const values = [readSize(size, 1, 'chunk')];
      return next(this, fixedStep({ op: 'chunk', step: 'chunk', size: FIRST_PARAM }, [this.root], values));
    },

    sliding(size: unknown, extra?: unknown): Pipeline {
      refuseExtra(extra, 'sliding', 'It moves by one row. For arrays that do not overlap, use chunk().');
      const values = [readSize(size, 1, 'sliding')];
      return next(this, fixedStep({ op: 'sliding', step: 'sliding', size: FIRST_PARAM }, [this.root], values));
    },

    scan(reducer: unknown, ...initial: unknown[]): Pipeline {
      return next(this, scanStep(this.root, reducer, initial));
    },

    gather(gatherer: unknown): Pipeline {
      return next(this, gatherStep(this.root, gatherer));
    },
  },
} satisfies MethodGroup;
