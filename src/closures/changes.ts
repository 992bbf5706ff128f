import { type CallbackText, readingOf } from '../../planner/expr/expr.js';
import { isObject } from '../values/kinds.js';
import { type CapturedPart, codeReachedFrom, isAccessor, isStandardObject, objectsIn } from './captures.js';
import { Closure } from './closure.js';
import { type Touches, touchesOf } from './touches.js';

/**
 * What some code with effects may change, of the things that callbacks capture. Code that the plugin did not see may
 * lead to any assignment, but is taken to change an object only if it is handed that object.
 */
export class CapturedChanges {
  private hasUnseenCode = false;
  private changesAnyObject = false;
  private readonly touches: Touches[] = [];

  addUnseenCode(): void {
    this.hasUnseenCode = true;
  }

  addCallback(callback: CallbackText, fn: unknown): void {
    const closure = Closure.of(fn);
    if (closure === undefined || !closure.site.reading.readable) {
      // Such code may be the application's own, and nothing shows what it holds.
      const reading = readingOf(callback);
      const mutates = reading.readable && reading.effects.some(({ kind, path }) => kind === 'mutates' && path);
      this.changesAnyObject ||= mutates || (typeof fn === 'function' && fn.name.startsWith('bound '));
      this.addUnseenCode();
      return;
    }
    const { code, isAll } = codeReachedFrom(closure);
    const touches = touchesOf(code);
    this.touches.push(touches);
    if (!isAll || touches.callsUnseenCode) this.addUnseenCode();
  }

  /** Whether the code could give a captured part another value, or change what is in it. */
  couldChange(closure: Closure, part: CapturedPart): boolean {
    const [name] = part.path;
    if (this.hasUnseenCode && closure.isReassigned(name)) return true;
    if (this.changesAnyObject && (isObject(part.value) || !part.holders.every(isFixed))) return true;
    return this.touches.some((touches) => setsVariable(touches, closure, part) || changesObject(touches, part));
  }
}

function setsVariable({ names, exposedValues }: Touches, closure: Closure, part: CapturedPart): boolean {
  const { path, holders, value } = part;
  if (closure.isReassigned(path[0]) && names.has(path[0])) return true;
  // An import, a namespace's member or a getter may stand for a variable of another name, but it has the same value.
  const isImport = closure.isImported(path[0]);
  const mayBeVariable = (position: number): boolean => {
    const holder = holders[position - 1];
    return (isImport && position < 2) || (holder !== undefined && isAccessor(holder, path[position] as string));
  };
  return [...holders, value].some((each, position) => exposedValues.has(each) && mayBeVariable(position));
}

function changesObject({ objects }: Touches, { path: [, ...fields], holders, value }: CapturedPart): boolean {
  const changesField = (holder: object, field: string): boolean => {
    const changed = objects.get(holder);
    if (changed === undefined) return false;
    // A getter may read any other field, and a write to an array's item may change its length.
    if (isAccessor(holder, field) || isStandardObject(holder)) return true;
    return !isFixed(holder) && (changed === 'any field' || changed.has(field));
  };
  if (holders.some((holder, position) => changesField(holder, fields[position] as string))) return true;
  return objects.size > 0 && [...objectsIn(value)].some((object) => objects.has(object) && !isFixed(object));
}

function isFixed(object: object): boolean {
  return Object.isFrozen(object) && (Array.isArray(object) || !isStandardObject(object));
}
