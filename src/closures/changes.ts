import type { CallbackText } from '../../planner/expr/expr.js';
import { readingOf } from '../../planner/expr/expr.js';
import type { Effect } from '../../planner/read/reading.js';
import { pathOfStandard, standardMethod } from '../../planner/standard-library.js';
import { isObject } from '../values/kinds.js';
import { type CapturedPart, codeReachedFrom, helperAt, isStandardObject, objectsIn, partAt } from './captures.js';
import { Closure } from './closure.js';

const ANY_FIELD = Symbol('any field');
const CALLS: readonly Effect['kind'][] = ['calls', 'discards'];
const MAY_CHANGE_OBJECTS: readonly Effect['kind'][] = [...CALLS, 'mutates', 'construct'];

/**
 * What some code with effects may change, of the things that callbacks capture. Code that the plugin did not see may
 * lead to any assignment, but is taken to change an object only if it is handed that object.
 */
export class CapturedChanges {
  private hasUnseenCode = false;
  private readonly assignedNames = new Set<string>();
  /** An import may have another name than the variable behind it, but it has the same value. */
  private readonly assignedValues = new Set<unknown>();
  private readonly fields = new Map<object, Set<string | typeof ANY_FIELD>>();
  private changesAnyObject = false;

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
    if (!isAll) this.addUnseenCode();
    for (const { closure: each, parts } of code) this.addCode(each, parts);
  }

  /** Whether the code could give a captured part another value, or change what is in it. */
  couldChange(closure: Closure, { path: [name, ...fields], holders, value }: CapturedPart): boolean {
    if (closure.isReassigned(name) && (this.hasUnseenCode || this.assignedNames.has(name))) return true;
    // An imported name may be the variable itself, or the namespace that holds it.
    const maybeVariables = closure.site.imported?.includes(name) ? [...holders, value].slice(0, 2) : [];
    if (maybeVariables.some((each) => this.assignedValues.has(each))) return true;

    const changesField = (holder: object, field: string): boolean => {
      const changed = this.fields.get(holder);
      if (Object.isFrozen(holder) && !isStandardObject(holder)) return false;
      return this.changesAnyObject || changed?.has(ANY_FIELD) === true || changed?.has(field) === true;
    };
    if (holders.some((holder, position) => changesField(holder, fields[position] as string))) return true;
    if (this.changesAnyObject) return isObject(value);
    return this.fields.size > 0 && [...objectsIn(value)].some((object) => this.fields.has(object));
  }

  private addCode(closure: Closure, parts: readonly CapturedPart[]): void {
    const { waryReading: reading } = closure.site;
    if (!reading.readable) {
      this.addUnseenCode();
      return;
    }
    for (const effect of reading.effects) this.addEffect(effect, closure, parts);
    if (reading.effects.some(({ kind }) => MAY_CHANGE_OBJECTS.includes(kind))) {
      for (const part of parts) this.addWholeUse(part);
    }
  }

  private addEffect({ kind, path, looksStandard }: Effect, closure: Closure, parts: readonly CapturedPart[]): void {
    const part = path && partAt(closure, path);
    if (kind === 'assigns' && path) {
      this.assignedNames.add(path[0] as string);
      if (part) this.assignedValues.add(part.value);
    } else if (kind === 'mutates' && path) {
      // `this.total += 1` leaves the other fields of `this` alone.
      for (const { holders, path: used } of parts) {
        const holder = holders[path.length - 1];
        if (holder !== undefined && holder === part?.value) this.addField(holder, used[path.length] as string);
      }
    } else if (CALLS.includes(kind) || kind === 'construct') {
      const isStandard = looksStandard && (part?.member !== undefined || typeof part?.value !== 'function');
      if (!isStandard && !(part && (helperAt(part) || pathOfStandard(part.value)))) this.addUnseenCode();
    }
  }

  /** An object that such code hands on, or calls an unknown method of, may be changed in any way. */
  private addWholeUse(part: CapturedPart): void {
    const { value, holders, member } = part;
    const owner = holders.at(-1);
    if (typeof value === 'function') {
      if (owner !== undefined && helperAt(part) === undefined) this.addField(owner, ANY_FIELD);
      return;
    }
    const method = member === undefined ? undefined : standardMethod(member);
    const onlyLooks = method !== undefined && method.effect === undefined && method.gives !== 'item';
    if (isObject(value) && !onlyLooks) this.addField(value, ANY_FIELD);
  }

  private addField(object: object, field: string | typeof ANY_FIELD): void {
    this.fields.set(object, (this.fields.get(object) ?? new Set()).add(field));
  }
}
