import { showEffect } from '../../../planner/explain/show-impurity.js';
import type { Term } from '../../../planner/expr/term.js';
import { isUnseen } from '../../../planner/read/reading.js';
import { STANDARD_GLOBALS } from '../../../planner/standard-library.js';
import { MAX_HELPER_DEPTH } from '../../closures/callees.js';
import { Closure } from '../../closures/closure.js';
import { MARK, type UserFunction, unmarked } from '../../closures/marks.js';
import { Refusal, unsupported } from '../refusal.js';
import { constant, type Value } from '../values/value.js';
import { isDecimalCall } from './decimals.js';

const GLOBAL_VALUES = new Map<string, unknown>([
  ['undefined', undefined],
  ['NaN', Number.NaN],
  ['Infinity', Number.POSITIVE_INFINITY],
]);

/** Helpers that each call the next one twice would otherwise take exponential time. */
const MAX_INLINED_CALLS = 2000;

const WRITE_IT_OUT = 'Write what it computes in the callback itself';

/** What the free names of a callback, or of a helper inside it, mean. Only a function that the plugin marked can tell. */
export class Scope {
  constructor(
    private readonly closure?: Closure | undefined,
    private readonly depth = 0,
    private readonly budget = { calls: MAX_INLINED_CALLS },
  ) {}

  get seesCaptures(): boolean {
    return this.closure !== undefined;
  }

  valueOf(name: string): Value {
    if (GLOBAL_VALUES.has(name)) return constant(GLOBAL_VALUES.get(name));
    if (STANDARD_GLOBALS.has(name)) throw unsupported(name);
    if (this.closure === undefined) {
      const handed = name === 'this' ? 'value' : name;
      throw new Refusal(
        `it captures the variable \`${name}\`, whose value Quern cannot see`,
        'Build with quern/plugin, use where(field, operator, value), hand the value over with ' +
          `bind({ ${handed} }, (row, { ${handed} }) => ...)`,
      );
    }
    const found = this.closure.at([name]);
    if (found !== undefined) return constant(found.value);
    throw new Refusal(`it captures \`${name}\`, which has no value yet`, 'Declare it before the query runs');
  }

  /** Translates the body of a helper in its own scope. `name` is what the caller calls it. */
  inline<Result>(
    name: string,
    fn: unknown,
    receiver: unknown,
    translate: (body: Term, scope: Scope) => Result,
  ): Result {
    const { impure, bound, imported } = (fn as UserFunction)[MARK] ?? {};
    if (impure) throw new Refusal(`it calls \`${name}\`, which is marked impure`);
    const helper = bound || imported ? undefined : Closure.of(unmarked(fn as UserFunction), receiver);
    if (helper === undefined) throw unknownFunction(name, this);
    if (this.depth >= MAX_HELPER_DEPTH || this.budget.calls-- <= 0) {
      throw new Refusal('its helpers call themselves, or go too deep', WRITE_IT_OUT);
    }
    try {
      return translate(bodyOfHelper(helper), new Scope(helper, this.depth + 1, this.budget));
    } catch (error) {
      if (error instanceof Refusal && error.helpers[0] !== name) error.helpers.unshift(name);
      throw error;
    }
  }
}

export function unknownFunction(name: string, scope: Scope): Refusal {
  return scope.seesCaptures
    ? new Refusal(`it calls the function \`${name}\`, which the plugin has not read`, WRITE_IT_OUT)
    : new Refusal(
        `it calls the function \`${name}\``,
        'Build with quern/plugin, write what it computes in the callback',
      );
}

function bodyOfHelper({ site: { reading } }: Closure): Term {
  if (!reading.readable) throw new Refusal(`a helper cannot be read, because ${reading.reason}`);
  // The translation is of the value alone, so these would be lost even in a callback that is vouched for.
  // The caller's reading shows only a helper's first effect, so a harmless one must not hide a call that is not translated.
  const mayHide = !reading.exact && reading.effects.some(isDecimalCall);
  const effect = reading.effects.find((each) => !isUnseen(each) || (mayHide && !isDecimalCall(each)));
  if (effect !== undefined) throw new Refusal(showEffect(effect));
  return reading.body;
}
