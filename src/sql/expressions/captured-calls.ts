// Calls of the functions that a callback captures. The body of a helper is translated in place of its call.
import type { Term } from '../../../planner/expr/term.js';
import { isStandardMethod, pathOfStandard, STANDARD_GLOBALS } from '../../../planner/standard-library.js';
import type { Captured } from '../../closures/closure.js';
import { fieldCalendarOf } from '../../closures/marks.js';
import type { Truth } from '../values/condition.js';
import { UNDEFINED, type Value } from '../values/value.js';
import { askCalendar } from './calendar.js';
import { readMember } from './members.js';
import { standardCall } from './standard-calls.js';
import type { TermOf, Translator } from './translator.js';

/** The value of a call, or `undefined` if its callee is not a captured function. */
export function capturedCall(call: TermOf<'call'>, translator: Translator): Value | undefined {
  const fn = capturedFunction(call.callee, translator);
  if (fn === undefined) return undefined;

  const path = pathOfStandard(fn.value);
  if (path !== undefined) return standardCall({ ...call, callee: termOfPath(path) }, translator);

  const calendar = fieldCalendarOf(fn.value);
  if (calendar === undefined) return inline(call, fn, translator, (inside, body) => inside.value(body));

  const { statement } = translator;
  const row = call.args[0] === undefined ? UNDEFINED : translator.value(call.args[0]);
  const date = calendar.path.reduce((value, name) => readMember(value, name, statement), row);
  return askCalendar(calendar.question, date, statement);
}

/** Whether a call is truthy, or `undefined` if its callee is not a helper of the user's. */
export function helperCondition(call: TermOf<'call'>, translator: Translator): Truth | undefined {
  const fn = capturedFunction(call.callee, translator);
  if (fn === undefined || pathOfStandard(fn.value) !== undefined || fieldCalendarOf(fn.value)) return undefined;
  return inline(call, fn, translator, (inside, body) => inside.condition(body));
}

/** The function that a callee names, if it is a captured one and no method of the standard library. */
function capturedFunction(callee: Term, translator: Translator): Captured | undefined {
  const found = captured(callee, translator);
  return typeof found?.value === 'function' && !isStandardMethod(found.value, found.owner) ? found : undefined;
}

function captured(term: Term, translator: Translator): Captured | undefined {
  if (term.kind === 'member') {
    const owner = captured(term.object, translator)?.value;
    if (owner === undefined || owner === null) return undefined;
    return { owner, value: Reflect.get(Object(owner), term.name) };
  }
  const { seesCaptures } = translator.scope;
  const isCaptured = term.kind === 'free' && seesCaptures && !STANDARD_GLOBALS.has(term.name);
  if (!isCaptured && term.kind !== 'parameter' && term.kind !== 'argument') return undefined;
  const value = translator.value(term);
  return value.type === 'constant' && seesCaptures ? { value: value.value } : undefined;
}

function inline<Result>(
  { callee, args }: TermOf<'call'>,
  { value, owner }: Captured,
  translator: Translator,
  translate: (inside: Translator, body: Term) => Result,
): Result {
  const given = args.map((arg) => translator.value(arg));
  return translator.scope.inline(nameOf(callee), value, owner, (body, scope) =>
    translate(translator.inHelper(given, scope), body),
  );
}

/** What a callee is called in its source: `rules.isPaid`. */
function nameOf(callee: Term): string {
  if (callee.kind === 'member') return `${nameOf(callee.object)}.${callee.name}`;
  return callee.kind === 'free' ? callee.name : '…';
}

/** The term for a standard function's own name: `Math.round`. */
function termOfPath(path: string): Term {
  const [name = '', ...members] = path.split('.');
  const start: Term = { kind: 'free', name };
  return members.reduce<Term>((object, member) => ({ kind: 'member', object, name: member, optional: false }), start);
}
