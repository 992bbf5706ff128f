import { isObject } from '../../../values/kinds.js';
import { checkPlain, type Objection } from './plain-data.js';

/**
 * A message that lists its bare objects: those that have no prototype. Copying gives them one, and with it keys such as
 * `constructor`. The list is copied with the rest, so it then holds the very objects that need mending.
 */
export interface WithBareObjects {
  readonly bareObjects?: readonly object[] | undefined;
}

/**
 * Makes values ready to be sent in the message that will hold `bareObjects`. `subject` says where they are going.
 * Unless they are stable they are copied, since an iterator may reuse its object first.
 */
export function preparer(
  subject: string,
  areStable: boolean,
  bareObjects: object[],
  objection?: Objection,
): (value: unknown) => unknown {
  return (value) => {
    if (typeof value === 'number' || typeof value === 'string') return value;
    const found = checkPlain(value, subject, objection);
    if (found === undefined) return areStable ? value : snapshotOf(value);
    const sent = areStable ? { value, found } : structuredClone({ value, found });
    for (const object of sent.found) bareObjects.push(object);
    return sent.value;
  };
}

/** Mends a message that has just arrived. */
export function restoreBareObjects({ bareObjects = [] }: WithBareObjects): void {
  for (const object of bareObjects) Object.setPrototypeOf(object, null);
}

function snapshotOf(value: unknown): unknown {
  if (!isObject(value)) return value;
  const isFlat = Object.getPrototypeOf(value) === Object.prototype && !Object.values(value).some(isObject);
  return isFlat ? { ...value } : structuredClone(value);
}
