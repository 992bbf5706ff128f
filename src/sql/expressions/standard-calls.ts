// Calls of JavaScript's own functions, methods and constructors.
import { isMatching, match, P } from 'ts-pattern';
import type { Term } from '../../../planner/expr/term.js';
import { STANDARD_GLOBALS } from '../../../planner/standard-library.js';
import { refuse, unsupported } from '../refusal.js';
import { jsonAs } from '../values/json.js';
import { constant, isJson, isMissing, kindOf, UNDEFINED, type Value } from '../values/value.js';
import { convert } from './convert.js';
import { addItems, asArray, type ItemFunction, VISITING_METHODS, visitItems } from './lists.js';
import { newDate, timeInUtc } from './make-dates.js';
import { callMath, callNumber } from './math.js';
import { callMethod, testRegex } from './members.js';
import { replaceIn } from './replace.js';
import { unknownFunction } from './scope.js';
import type { TermOf, Translator } from './translator.js';

const PATTERN_METHODS = ['replace', 'replaceAll', 'split'];
const DATE_UTC = { kind: 'member', object: { kind: 'free', name: 'Date' }, name: 'UTC' } as const;

/** The value of a call whose callee is not a captured function. One that is not standard either is refused. */
export function standardCall({ callee, args, optional }: TermOf<'call'>, translator: Translator): Value {
  const { statement, scope } = translator;
  const values = (): Value[] => args.map((arg) => translator.value(arg));
  const first = (): Value => values()[0] ?? UNDEFINED;
  return match(callee)
    .with({ kind: 'free', name: P.union('Boolean', 'Number', 'String') }, ({ name }) =>
      args.length === 0 ? refuse(`${name}() without an argument`) : convert(name, first(), statement),
    )
    .with({ kind: 'member', object: { kind: 'free', name: 'Math' } }, ({ name }) => callMath(name, values(), statement))
    .with({ kind: 'member', object: { kind: 'free', name: 'Number' } }, ({ name }) =>
      callNumber(name, first(), statement),
    )
    .with(DATE_UTC, () => timeInUtc(values(), statement))
    .with({ kind: 'member', object: { kind: 'regex' }, name: 'test' }, ({ object }) =>
      testRegex(object.pattern, object.flags, first(), statement),
    )
    .with({ kind: 'member', object: { kind: 'free', name: P.when(isStandardGlobal) } }, ({ object, name }) =>
      refuse(`${object.name}.${name}()`),
    )
    .with({ kind: 'member' }, ({ object, name }) => methodCall(translator.value(object), name, args, translator))
    .with({ kind: 'free', name: P.when(isStandardGlobal) }, ({ name }) => refuse(`${name}()`))
    .with({ kind: 'free' }, ({ name }) => {
      // An optional callback that was not given: `check?.(row)`.
      if (scope.seesCaptures && optional && isMissing(scope.valueOf(name)) === true) return UNDEFINED;
      throw unknownFunction(name, scope);
    })
    .otherwise(() => refuse('calling a function'));
}

export function construct({ callee, args }: TermOf<'new'>, translator: Translator): Value {
  if (callee.kind !== 'free') return refuse('new');
  if (callee.name !== 'Date') return refuse(`new ${callee.name}()`);
  const values = args.map((arg) => translator.value(arg));
  const isDateUtc = isMatching({ kind: 'call', callee: DATE_UTC }, args[0]);
  return newDate(values, isDateUtc, translator.statement);
}

function methodCall(given: Value, name: string, args: readonly Term[], translator: Translator): Value {
  const { statement } = translator;
  const receiver = isJson(given) && PATTERN_METHODS.includes(name) ? jsonAs('string', given, statement) : given;
  if (isMissing(receiver) === true) return UNDEFINED;
  const [first, second] = args;

  const array = asArray(receiver);
  if (array !== undefined && first !== undefined) {
    const visit = VISITING_METHODS.find((method) => method === name);
    if (visit !== undefined && second === undefined) {
      return visitItems(array, visit, functionArgument(first, translator), statement);
    }
    if (name === 'reduce') {
      return addItems(array, addendOf(first, translator), second ? translator.value(second) : UNDEFINED, statement);
    }
  }

  const isText = kindOf(receiver) === 'string';
  if (isText && (name === 'replace' || name === 'replaceAll') && first !== undefined && second !== undefined) {
    const replacement = second.kind === 'function' ? functionArgument(second, translator) : translator.value(second);
    return replaceIn(receiver, name, patternArgument(first, translator), replacement, statement);
  }
  const values = args.map((arg) =>
    isText && name === 'split' ? patternArgument(arg, translator) : translator.value(arg),
  );
  return callMethod(receiver, name, values, statement);
}

function patternArgument(term: Term, translator: Translator): Value {
  return term.kind === 'regex' ? constant(new RegExp(term.pattern, term.flags)) : translator.value(term);
}

/** A function that a method is given: one that is written there, or one that is named, as in `filter(Boolean)`. */
function functionArgument(fn: Term, translator: Translator): ItemFunction {
  if (fn.kind === 'function') return itemFunction(fn.body, (args) => translator.inNested(fn.id, args));

  // It is called without its object, which only a standard function such as `Math.abs` is known not to need.
  if (fn.kind === 'member' && !(fn.object.kind === 'free' && isStandardGlobal(fn.object.name))) {
    throw unsupported('passing a method as a callback', 'Call it in an arrow function');
  }
  // It is read as `(a, b, c) => fn(a, b, c)`, under an id that no written function has.
  const id = -1;
  const passedOn = [0, 1, 2].map((index): Term => ({ kind: 'argument', of: id, index }));
  const body: Term = { kind: 'call', callee: fn, args: passedOn, optional: false };
  return itemFunction(body, (args) => translator.inNested(id, args));
}

/** For `(total, item) => total + x`, the function that gives `x`. It may not read the total. */
function addendOf(fn: Term, translator: Translator): ItemFunction {
  if (fn.kind === 'function' && fn.body.kind === 'binary' && fn.body.operator === '+') {
    const { left, right } = fn.body;
    const isTotal = (term: Term): boolean => term.kind === 'argument' && term.of === fn.id && term.index === 0;
    if (isTotal(left) || isTotal(right)) {
      return itemFunction(isTotal(left) ? right : left, (args) => translator.inNested(fn.id, [undefined, ...args]));
    }
  }
  throw unsupported('this reduce()', 'Write it as (total, item) => total + (...)');
}

function itemFunction(body: Term, inside: (args: readonly Value[]) => Translator): ItemFunction {
  return { value: (args) => inside(args).value(body), condition: (args) => inside(args).condition(body) };
}

function isStandardGlobal(name: unknown): boolean {
  return STANDARD_GLOBALS.has(name as string);
}
