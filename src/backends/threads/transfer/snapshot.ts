import { type Args, argument } from '../../../../planner/expr/param.js';
import type { PlanNode } from '../../../../planner/plan/node.js';
import { valuesOf } from '../../../../planner/plan/node-values.js';
import { objectsIn } from '../../../closures/captures.js';
import { Closure } from '../../../closures/closure.js';
import { QuernError } from '../../../errors.js';
import { refusalOf } from '../check/steps.js';
import type { PackedCode } from './messages.js';
import { packClosure } from './pack-closure.js';
import { checkPlain, type Objection } from './plain-data.js';

/** What the marked callbacks of a region capture when its run starts. */
export interface Snapshot {
  /** By the position of each callback among the run's arguments. */
  readonly codes: ReadonlyMap<number, PackedCode>;
  readonly bareObjects: readonly object[];
  /** Throws for an object of a row that a callback could look for among those that it captures. */
  readonly refuseShared: Objection | undefined;
}

/** Copies what callbacks capture, so that all workers see the same values, however late they get the job. */
export function takeSnapshot(nodes: readonly PlanNode[], args: Args): Snapshot {
  const codes = new Map<number, PackedCode>();
  const bareObjects: object[] = [];
  // Each captured object that a callback may compare by identity, with the name that it is captured under.
  const compared = new Map<object, string>();
  for (const node of nodes) {
    const marked = valuesOf(node).filter(({ callback }) => callback?.hasClosure);
    // Another engine may have left steps in a second input, and those stay in this thread.
    if (marked.length === 0 || refusalOf(node, args) !== undefined) continue;
    for (const { param } of marked) {
      const { code, functions, data } = packClosure(Closure.of(argument(param, args)) as Closure);
      const comparesObjects = functions.some(({ reading }) => reading.comparesObjects);
      codes.set(param.param, code);
      for (const { path, value } of data) {
        for (const object of checkPlain(value, 'a captured value') ?? []) bareObjects.push(object);
        for (const object of comparesObjects ? objectsIn(value) : []) compared.set(object, path.join('.'));
      }
    }
  }
  const copied = codes.size === 0 ? { codes, bareObjects } : structuredClone({ codes, bareObjects });
  return { ...copied, refuseShared: compared.size === 0 ? undefined : (object) => refuseIfAmong(compared, object) };
}

function refuseIfAmong(compared: ReadonlyMap<object, string>, object: object): undefined {
  const name = compared.get(object);
  if (name === undefined) return undefined;
  throw new QuernError(
    'NOT_TRANSFERABLE',
    `parallel: a row shares an object with \`${name}\`, and the callback that captures it makes comparisons. ` +
      'A worker would get two copies, which are not equal. Capture ids in place of the objects, pass the value with ' +
      'bind() if no objects are compared, or put local() before the step.',
  );
}
