import type { Term } from '../../planner/expr/term.js';
import type { Effect, Readable } from '../../planner/read/reading.js';
import { pathOfStandard, standardMethod } from '../../planner/standard-library.js';
import { isObject } from '../values/kinds.js';
import {
  type CapturedPart,
  helperAt,
  isAccessor,
  isStandardObject,
  objectsIn,
  partAt,
  type ReachedCode,
} from './captures.js';

/** What one callback and its helpers may set or change. */
export interface Touches {
  /** The variables that they set. */
  readonly names: ReadonlySet<string>;
  /** The present values of those among them that other code may know by another name. */
  readonly exposedValues: ReadonlySet<unknown>;
  readonly objects: ReadonlyMap<object, ReadonlySet<string> | 'any field'>;
  readonly callsUnseenCode: boolean;
}

/** `code` is the callback, followed by its helpers. */
export function touchesOf(code: readonly ReachedCode[]): Touches {
  return new TouchSearch(code);
}

/** How much of a captured object other code may get hold of. */
type Leak = 'nothing' | 'its contents' | 'all of it';

const MAY_HAND_ON: readonly Effect['kind'][] = ['calls', 'discards', 'mutates', 'construct', 'assigns'];

class TouchSearch implements Touches {
  readonly names = new Set<string>();
  readonly exposedValues = new Set<unknown>();
  readonly objects = new Map<object, Set<string> | 'any field'>();
  callsUnseenCode = false;
  /** There is a change to an object that has no name here, so it may be any that the code passes around. */
  private changesUnnamedObject = false;
  /** The ways by which the code reaches the objects that it changes by name. */
  private readonly routes: CapturedPart[] = [];

  constructor(code: readonly ReachedCode[]) {
    for (const each of code) {
      const reading = each.closure.site.waryReading;
      if (reading.readable) for (const effect of reading.effects) this.addEffect(effect, each);
      else this.addUnseenCall();
    }
    if (!this.changesUnnamedObject && !this.routes.some((route) => this.mayLeadElsewhere(route))) return;
    for (const { closure, parts } of code) {
      const { reading } = closure.site;
      if (reading.readable) for (const part of parts) this.addLeak(part, leakOf(reading));
    }
  }

  private addEffect(effect: Effect, code: ReachedCode): void {
    const { kind, path, looksStandard } = effect;
    const part = path && partAt(code.closure, path);
    if (kind === 'assigns' && path) {
      const name = path[0] as string;
      this.names.add(name);
      if (part && code.closure.site.written.exposed?.includes(name)) this.exposedValues.add(part.value);
    } else if (kind === 'mutates') {
      this.addMutation(effect, part, code);
    } else if (kind === 'calls' || kind === 'discards' || kind === 'construct') {
      const isStandardMethod = looksStandard && (part?.member !== undefined || typeof part?.value !== 'function');
      if (isStandardMethod || (part && isRead(part))) return;
      if (part && pathOfStandard(part.value)) this.changesUnnamedObject = true;
      else this.addUnseenCall(part);
    }
  }

  private addMutation({ path, field, targets }: Effect, route: CapturedPart | undefined, code: ReachedCode): void {
    const target = path && code.closure.at(path)?.value;
    if (route === undefined || !(isObject(target) || typeof target === 'function')) {
      // A callback's own parameters are rows, or a fold's state.
      this.changesUnnamedObject ||= code.helpers.length > 0 || targets?.includes('outer') !== false;
      return;
    }
    this.routes.push(route);
    // `this.total += 1` leaves the other fields of `this` alone.
    if (field !== undefined && !isAccessor(target, field)) {
      const fields = this.objects.get(target) ?? new Set();
      if (fields !== 'any field') this.objects.set(target, fields.add(field));
      return;
    }
    // `totals.add(row)` may be a call of the application's own method, which speaks for itself.
    const methods = code.parts.filter(({ value, holders }) => holders.at(-1) === target && typeof value === 'function');
    const isOnlyCalled = field === undefined && methods.length > 0 && !code.parts.some(({ value }) => value === target);
    if (!isOnlyCalled) this.objects.set(target, 'any field');
    for (const method of methods) if (!isRead(method)) this.addUnseenCall(method);
  }

  private addUnseenCall(callee?: CapturedPart): void {
    this.callsUnseenCode = true;
    this.changesUnnamedObject = true;
    const receiver = typeof callee?.value === 'function' ? callee.holders.at(-1) : undefined;
    if (receiver !== undefined) this.objects.set(receiver, 'any field');
  }

  /** After `current = config`, a change to `current` is a change to another object than it holds now. */
  private mayLeadElsewhere({ path: [name, ...fields], holders, value, member }: CapturedPart): boolean {
    const isReplaced = (holder: object, field: string | undefined): boolean => {
      const changed = this.objects.get(holder);
      return field !== undefined && (changed === 'any field' || changed?.has(field) === true);
    };
    if (this.names.has(name) || (isObject(value) && isReplaced(value, member))) return true;
    return holders.some((holder, position) => isReplaced(holder, fields[position]));
  }

  private addLeak({ value, member }: CapturedPart, leakOfCode: Leak): void {
    const leakOfUse = leakOfMember(member);
    if (!isObject(value) || leakOfCode === 'nothing' || leakOfUse === 'nothing') return;
    const isWhole = leakOfCode === 'all of it' && leakOfUse === 'all of it';
    // Not into instances: a response leads to its request, and so on to most of a program.
    for (const object of objectsIn(value, isContainer)) {
      if (isWhole || object !== value) this.objects.set(object, 'any field');
    }
  }
}

function isRead(part: CapturedPart): boolean {
  return helperAt(part)?.site.reading.readable === true;
}

function isContainer(object: object): boolean {
  const prototype = Object.getPrototypeOf(object);
  return isStandardObject(object) || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** What `object.member` can give away: `has` nothing, and `get` or `forEach` what the object holds. */
function leakOfMember(member: string | undefined): Leak {
  if (member === undefined) return 'all of it';
  const method = standardMethod(member);
  if (method === undefined) return /^\d+$/.test(member) ? 'its contents' : 'all of it';
  if (method.gives === 'same') return 'all of it';
  return method.gives === undefined && method.calls === undefined ? 'nothing' : 'its contents';
}

/** A function without effects gives away only what it returns, as `() => settings` does. */
function leakOf({ effects, body }: Readable): Leak {
  return effects.some(({ kind }) => MAY_HAND_ON.includes(kind)) ? 'all of it' : leakOfResult(body);
}

function leakOfResult(term: Term): Leak {
  switch (term.kind) {
    case 'parameter':
    case 'literal':
    case 'template':
    case 'unary':
    case 'binary':
      return 'nothing';
    case 'index':
      return 'its contents';
    case 'logical':
      return greaterOf(leakOfResult(term.left), leakOfResult(term.right));
    case 'conditional':
      return greaterOf(leakOfResult(term.ifTrue), leakOfResult(term.ifFalse));
    default:
      return 'all of it';
  }
}

function greaterOf(a: Leak, b: Leak): Leak {
  return a === 'nothing' || b === 'all of it' ? b : a;
}
