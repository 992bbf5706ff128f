import type { Callee } from '../../planner/expr/link.js';
import { type Effect, isUnseen } from '../../planner/read/reading.js';
import { isStandardMethod, pathOfStandard, standardFunction } from '../../planner/standard-library.js';
import { Closure } from './closure.js';
import { MARK, type UserFunction, unmarked } from './marks.js';
import { mayCallNamesake } from './namesakes.js';

/** How far helpers are followed. What lies beyond is an unknown call. */
export const MAX_HELPER_DEPTH = 12;
export const MAX_HELPERS = 200;

/**
 * Which names are taken to hold the same function for a whole run. Any import and any member of an object could be set
 * by code elsewhere; a `variable` is set by code in the same file.
 */
export type Trust = 'everything' | 'all but variables' | 'only constants';

const HARMLESS: Callee = { kind: 'harmless' };
const RECURSION: Callee = { kind: 'recursion' };

/** What the names that a callback calls hold at this moment, and so on inside each helper. */
export class CalleeSearch {
  /** One for each effect of the callback's reading. */
  readonly callees: readonly (Callee | undefined)[];
  /** Two searches with the same key found the same code. */
  key = '';
  followedNonConstant = false;
  private readonly open: Closure[] = [];
  private readonly followed: Closure[] = [];
  private helpersLeft = MAX_HELPERS;

  constructor(
    callback: Closure,
    private readonly trust: Trust,
  ) {
    this.callees = this.calleesOf(callback);
    if (this.followed.length > 1 && mayCallNamesake(this.followed)) {
      this.key += 'namesake';
      this.callees = this.callees.map((callee) => (callee?.kind === 'helper' && !callee.vouched ? undefined : callee));
    }
  }

  private calleesOf(closure: Closure): (Callee | undefined)[] {
    const { waryReading: reading, id } = closure.site;
    if (!reading.readable) return [];
    this.open.push(closure);
    this.followed.push(closure);
    this.key += `${id}(`;
    const callees = reading.effects.map((effect) => {
      const callee = this.calleeOf(effect, closure);
      this.key += callee?.kind ?? '?';
      return callee;
    });
    this.key += ')';
    this.open.pop();
    return callees;
  }

  private calleeOf(effect: Effect, closure: Closure): Callee | undefined {
    const { kind, path } = effect;
    if (path === undefined || !isUnseen(effect)) return undefined;
    if (path.length === 0) return mayCallNamesake([closure]) ? undefined : HARMLESS;
    const { value, owner } = closure.at(path) ?? {};
    if (effect.looksStandard && (typeof value !== 'function' || isStandardMethod(value, owner))) return HARMLESS;

    const name = path[0] as string;
    const isVariable = closure.isReassigned(name);
    if (isVariable || path.length > 1 || closure.isImported(name)) {
      if (this.trust === 'only constants' || (isVariable && this.trust !== 'everything')) return undefined;
      this.followedNonConstant = true;
    }
    if (effect.mayBeText && typeof value === 'string') return HARMLESS;
    if (kind === 'matches' && effect.mayBeText && isRegexAtStart(value)) {
      // The regex's `lastIndex` is 0. That of a global one stays so, unless a side effect of the query changes it.
      if (value.global && this.trust === 'only constants') return undefined;
      this.followedNonConstant ||= value.global;
      return HARMLESS;
    }
    if (kind === 'matches') return isStatelessRegex(value) ? HARMLESS : undefined;
    return typeof value === 'function' ? this.calleeFor(value as UserFunction, owner) : undefined;
  }

  private calleeFor(fn: UserFunction, receiver: unknown): Callee | undefined {
    const mark = fn[MARK];
    if (mark?.impure || mark?.bound || mark?.imported) return undefined;
    const path = pathOfStandard(unmarked(fn));
    if (path !== undefined) return onlyComputes(path) ? HARMLESS : undefined;

    // The wrapper that `pure` makes does not pass `this` on.
    const helper = Closure.of(unmarked(fn), mark ? undefined : receiver);
    if (helper && this.open.some((caller) => caller.isSameAs(helper))) return RECURSION;
    if (mark?.pure) this.key += 'pure';
    if (helper === undefined) return mark?.pure && { kind: 'helper', vouched: true, callees: [] };
    if (this.open.length > MAX_HELPER_DEPTH || this.helpersLeft-- <= 0) return undefined;
    return { kind: 'helper', vouched: mark?.pure, reading: helper.site.waryReading, callees: this.calleesOf(helper) };
  }
}

function isRegexAtStart(value: unknown): value is RegExp {
  return value instanceof RegExp && !value.sticky && value.lastIndex === 0;
}

function isStatelessRegex(value: unknown): boolean {
  return value instanceof RegExp && !value.global && !value.sticky;
}

/** Under another name, nothing shows which arguments a standard function is given, so it must be harmless with any. */
function onlyComputes(path: string): boolean {
  const { effect, calls } = standardFunction(path) ?? {};
  return path !== 'Date' && effect === undefined && calls === undefined;
}
