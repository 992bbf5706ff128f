import { isMatching, match, P } from 'ts-pattern';
import type { ObjectEntry, Term } from '../../../planner/expr/term.js';
import { shorten } from '../../../planner/show-value.js';
import { isStandardMethod, pathOfStandard, STANDARD_GLOBALS } from '../../../planner/standard-library.js';
import type { Captured } from '../../closures/closure.js';
import { fieldCalendarOf } from '../../closures/marks.js';
import { Refusal, unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { call, infix } from '../tree/sql.js';
import { all, any, not, type Truth } from '../values/condition.js';
import { jsonAs } from '../values/json.js';
import { choose, knownPresent, merge, spreadInto } from '../values/merge.js';
import {
  arrayOf,
  booleanOf,
  constant,
  describeValue,
  expand,
  isJson,
  isMissing,
  kindOf,
  nullWhen,
  type ObjectField,
  objectOf,
  scalar,
  UNDEFINED,
  type Value,
} from '../values/value.js';
import { askCalendar } from './calendar.js';
import { convert, isPlainValue, toCondition, toText } from './convert.js';
import { addItems, asArray, type ItemFunction, VISITING_METHODS, visitItems } from './lists.js';
import { newDate, timeInUtc } from './make-dates.js';
import { callMath, callNumber } from './math.js';
import { callMethod, readComputedMember, readMember, testRegex } from './members.js';
import { binary, unary } from './operators.js';
import { replaceIn } from './replace.js';
import { Scope, unknownFunction } from './scope.js';

/** An exact translation often repeats its operands, so deep nesting could otherwise fill the memory. */
const MAX_SQL_LENGTH = 2_000_000;

const PATTERN_METHODS = ['replace', 'replaceAll', 'split'];
const DATE_UTC = { kind: 'member', object: { kind: 'free', name: 'Date' }, name: 'UTC' } as const;

type TermOf<Kind extends Term['kind']> = Extract<Term, { kind: Kind }>;

/** Translates the body of one callback, with JavaScript's meaning. */
export class TermTranslator {
  constructor(
    private readonly parameters: readonly Value[],
    private readonly statement: Statement,
    private readonly scope = new Scope(),
    /** The arguments of the nested functions that the term is inside, by their ids. A hole must not be read. */
    private readonly nested: ReadonlyMap<number, readonly (Value | undefined)[]> = new Map(),
  ) {}

  /** The value of a term. */
  value(term: Term): Value {
    const { statement } = this;
    const value = match(term)
      .returnType<Value>()
      .with({ kind: 'parameter' }, ({ index }) => this.parameters[index] ?? UNDEFINED)
      .with({ kind: 'free' }, ({ name }) => this.scope.valueOf(name))
      .with({ kind: 'literal' }, ({ value }) => constant(value))
      .with({ kind: 'bigint' }, ({ digits }) => constant(BigInt(digits)))
      .with({ kind: 'template' }, (template) => this.template(template))
      .with({ kind: 'member' }, ({ object, name }) => this.member(object, name))
      .with({ kind: 'index' }, ({ object, index }) => this.index(object, index))
      .with({ kind: 'call' }, (call) => this.anyCall(call))
      .with({ kind: 'new' }, (construction) => this.construct(construction))
      .with({ kind: 'chain' }, ({ chain }) => this.value(chain))
      .with({ kind: 'unary', operator: '!' }, () => booleanOf(this.condition(term)))
      .with({ kind: 'unary' }, ({ operator, operand }) => unary(operator, this.value(operand), statement))
      .with({ kind: 'binary' }, ({ operator, left, right }) =>
        binary(operator, this.value(left), this.value(right), statement),
      )
      .with({ kind: 'logical' }, (logical) => this.logical(logical))
      .with({ kind: 'conditional' }, (conditional) => this.conditional(conditional, (arm) => this.value(arm)))
      .with({ kind: 'array' }, ({ items }) => arrayOf(items.map((item) => this.value(item))))
      .with({ kind: 'object' }, ({ entries }) => this.object(entries))
      .with({ kind: 'regex' }, () => refuse('a regex outside test(), replace() and split()'))
      .with({ kind: 'function' }, () => refuse('a nested function in this place'))
      .with({ kind: 'argument' }, ({ of, index }) => this.nested.get(of)?.[index] ?? refuse('this use of a parameter'))
      .with({ kind: 'opaque' }, (opaque) => this.opaque(opaque))
      .exhaustive();
    const sql = value.type === 'scalar' ? value.sql : value.type === 'packed' ? value.json.sql : undefined;
    if (sql !== undefined && sql.key.length > MAX_SQL_LENGTH) {
      throw new Refusal('its SQL would be too long', 'Split the callback over several steps');
    }
    return value;
  }

  /** Whether a term is truthy. Unlike in `value`, the operands of `&&`, `||` and `?:` may differ in type. */
  condition(term: Term): Truth {
    if (term.kind === 'unary' && term.operator === '!') return not(this.condition(term.operand));
    if (term.kind === 'logical' && term.operator !== '??') {
      const left = this.condition(term.left);
      if (left === (term.operator === '||')) return left;
      return (term.operator === '||' ? any : all)([left, this.condition(term.right)]);
    }
    const helper = term.kind === 'call' ? this.capturedFunction(term.callee) : undefined;
    if (
      term.kind === 'call' &&
      helper !== undefined &&
      pathOfStandard(helper.value) === undefined &&
      !fieldCalendarOf(helper.value)
    ) {
      return this.inline(term, helper, (translator, body) => translator.condition(body));
    }
    const value =
      term.kind === 'conditional' ? this.conditional(term, (arm) => booleanOf(this.condition(arm))) : this.value(term);
    return toCondition(value, this.statement);
  }

  private conditional({ test, ifTrue, ifFalse }: TermOf<'conditional'>, arm: (term: Term) => Value): Value {
    const condition = this.condition(test);
    if (typeof condition === 'boolean') return arm(condition ? ifTrue : ifFalse);
    return choose(condition, arm(ifTrue), arm(ifFalse), this.statement);
  }

  private logical({ operator, left, right }: TermOf<'logical'>): Value {
    const { statement } = this;
    const a = this.value(left);
    const isSet = operator === '??' ? not(isMissing(a)) : toCondition(a, statement);
    if (typeof isSet === 'boolean') return isSet === (operator === '&&') ? this.value(right) : a;

    const b = this.value(right);
    if (operator === '??' && a.type === 'scalar' && nullWhen(b) === false) {
      return merge([knownPresent(a), b], (pieces) => call('coalesce', ...pieces), statement);
    }
    if (operator !== '??' && [a, b].every((value) => kindOf(value) === 'boolean' && isMissing(value) === false)) {
      return booleanOf((operator === '&&' ? all : any)([isSet, toCondition(b, statement)]));
    }
    if (operator !== '&&') return choose(isSet, knownPresent(a), b, statement);
    // An object or a date is falsy only where it is missing, so its type does not reach the result.
    const isObject = (kindOf(a) ?? 'date') === 'date' && a.type !== 'wrapped';
    return choose(isSet, b, isObject ? choose(nullWhen(a), constant(null), UNDEFINED, statement) : a, statement);
  }

  private template({ texts, values }: TermOf<'template'>): Value {
    const parts = texts.flatMap((text, index) => {
      const value = values[index];
      return [...(text === '' ? [] : [constant(text)]), ...(value === undefined ? [] : [this.value(value)])];
    });
    if (parts.length === 0) return constant('');
    return scalar('string', infix('||', ...parts.map((part) => toText(part, this.statement))));
  }

  private member(object: Term, name: string): Value {
    if (object.kind === 'free' && (object.name === 'Math' || object.name === 'Number')) {
      const known: unknown = Reflect.get(globalThis[object.name], name);
      return typeof known === 'number' ? constant(known) : refuse(`${object.name}.${name}`);
    }
    const value = this.value(object);
    if (value.type === 'object' && name in Object.prototype && !value.fields.has(name)) refuse(`the inherited ${name}`);
    return readMember(value, name, this.statement);
  }

  private index(object: Term, index: Term): Value {
    const key = this.value(index);
    if (key.type === 'constant') return this.member(object, nameOfKey(key));
    return readComputedMember(this.value(object), key, this.statement);
  }

  private opaque({ construct, text, item }: TermOf<'opaque'>): Value {
    if (item !== undefined) {
      const array = expand(this.value(item.of));
      if (asArray(array) !== undefined || isMissing(array) === true)
        return readMember(array, String(item.index), this.statement);
    }
    return refuse(`${construct} (\`${shorten(text, 60)}\`)`);
  }

  /** The function that a callee names, if it is a captured one and no method of the standard library. */
  private capturedFunction(callee: Term): Captured | undefined {
    const found = this.captured(callee);
    return typeof found?.value === 'function' && !isStandardMethod(found.value, found.owner) ? found : undefined;
  }

  private captured(term: Term): Captured | undefined {
    if (term.kind === 'member') {
      const owner = this.captured(term.object)?.value;
      return owner === undefined || owner === null
        ? undefined
        : { owner, value: Reflect.get(Object(owner), term.name) };
    }
    const isCaptured = term.kind === 'free' && this.scope.seesCaptures && !STANDARD_GLOBALS.has(term.name);
    const value = isCaptured || term.kind === 'parameter' || term.kind === 'argument' ? this.value(term) : undefined;
    return value?.type === 'constant' && this.scope.seesCaptures ? { value: value.value } : undefined;
  }

  private inline<Result>(
    { callee, args }: TermOf<'call'>,
    { value, owner }: Captured,
    translate: (translator: TermTranslator, body: Term) => Result,
  ): Result {
    const given = args.map((arg) => this.value(arg));
    return this.scope.inline(nameOf(callee), value, owner, (body, scope) =>
      translate(new TermTranslator(given, this.statement, scope), body),
    );
  }

  private anyCall(call: TermOf<'call'>): Value {
    const helper = this.capturedFunction(call.callee);
    if (helper === undefined) return this.standardCall(call);
    const path = pathOfStandard(helper.value);
    if (path !== undefined) return this.standardCall({ ...call, callee: termOfPath(path) });
    const calendar = fieldCalendarOf(helper.value);
    if (calendar === undefined) return this.inline(call, helper, (translator, body) => translator.value(body));
    const row = call.args[0] === undefined ? UNDEFINED : this.value(call.args[0]);
    const date = calendar.path.reduce((value, name) => readMember(value, name, this.statement), row);
    return askCalendar(calendar.question, date, this.statement);
  }

  private standardCall({ callee, args, optional }: TermOf<'call'>): Value {
    const { statement } = this;
    const values = (): Value[] => args.map((arg) => this.value(arg));
    const first = (): Value => values()[0] ?? UNDEFINED;
    return match(callee)
      .with({ kind: 'free', name: P.union('Boolean', 'Number', 'String') }, ({ name }) =>
        args.length === 0 ? refuse(`${name}() without an argument`) : convert(name, first(), statement),
      )
      .with({ kind: 'member', object: { kind: 'free', name: 'Math' } }, ({ name }) =>
        callMath(name, values(), statement),
      )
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
      .with({ kind: 'member' }, ({ object, name }) => this.method(this.value(object), name, args))
      .with({ kind: 'free', name: P.when(isStandardGlobal) }, ({ name }) => refuse(`${name}()`))
      .with({ kind: 'free' }, ({ name }) => {
        // An optional callback that was not given: `check?.(row)`.
        if (this.scope.seesCaptures && optional && isMissing(this.scope.valueOf(name)) === true) return UNDEFINED;
        throw unknownFunction(name, this.scope);
      })
      .otherwise(() => refuse('calling a function'));
  }

  private method(given: Value, name: string, args: readonly Term[]): Value {
    const { statement } = this;
    const receiver = isJson(given) && PATTERN_METHODS.includes(name) ? jsonAs('string', given, statement) : given;
    if (isMissing(receiver) === true) return UNDEFINED;
    const [first, second] = args;
    const array = asArray(receiver);
    if (array !== undefined && first !== undefined) {
      const visit = VISITING_METHODS.find((method) => method === name);
      if (visit !== undefined && second === undefined) return visitItems(array, visit, this.handed(first), statement);
      if (name === 'reduce')
        return addItems(array, this.addend(first), second ? this.value(second) : UNDEFINED, statement);
    }
    if (kindOf(receiver) !== 'string')
      return callMethod(
        receiver,
        name,
        args.map((arg) => this.value(arg)),
        statement,
      );
    if ((name === 'replace' || name === 'replaceAll') && first !== undefined && second !== undefined) {
      const replacement = second.kind === 'function' ? this.handed(second) : this.value(second);
      return replaceIn(receiver, name, this.pattern(first), replacement, statement);
    }
    return callMethod(
      receiver,
      name,
      args.map((arg) => (name === 'split' ? this.pattern(arg) : this.value(arg))),
      statement,
    );
  }

  private pattern(term: Term): Value {
    return term.kind === 'regex' ? constant(new RegExp(term.pattern, term.flags)) : this.value(term);
  }

  /** A function that a method is given: one that is written there, or one that is named, as in `filter(Boolean)`. */
  private handed(fn: Term): ItemFunction {
    const id = fn.kind === 'function' ? fn.id : -1;
    const args = [0, 1, 2].map((index): Term => ({ kind: 'argument', of: id, index }));
    // It is called without its object, which only a standard function such as `Math.abs` is known not to need.
    const isStandard = fn.kind === 'member' && fn.object.kind === 'free' && isStandardGlobal(fn.object.name);
    if (fn.kind === 'member' && !isStandard)
      throw unsupported('passing a method as a callback', 'Call it in an arrow function');
    const body: Term = fn.kind === 'function' ? fn.body : { kind: 'call', callee: fn, args, optional: false };
    return this.withArguments(id, body, []);
  }

  /** For `(total, item) => total + x`, the function that gives `x`. */
  private addend(fn: Term): ItemFunction {
    if (fn.kind === 'function' && fn.body.kind === 'binary' && fn.body.operator === '+') {
      const { left, right } = fn.body;
      const isTotal = (term: Term): boolean => term.kind === 'argument' && term.of === fn.id && term.index === 0;
      if (isTotal(left) || isTotal(right)) return this.withArguments(fn.id, isTotal(left) ? right : left, [undefined]);
    }
    throw unsupported('this reduce()', 'Write it as (total, item) => total + (...)');
  }

  private withArguments(id: number, body: Term, leading: readonly undefined[]): ItemFunction {
    const inside = (args: readonly Value[]): TermTranslator =>
      new TermTranslator(
        this.parameters,
        this.statement,
        this.scope,
        new Map(this.nested).set(id, [...leading, ...args]),
      );
    return { value: (args) => inside(args).value(body), condition: (args) => inside(args).condition(body) };
  }

  private construct({ callee, args }: TermOf<'new'>): Value {
    if (callee.kind !== 'free' || callee.name !== 'Date')
      return refuse(callee.kind === 'free' ? `new ${callee.name}()` : 'new');
    return newDate(
      args.map((arg) => this.value(arg)),
      isDateUtc(args[0]),
      this.statement,
    );
  }

  private object(entries: readonly ObjectEntry[]): Value {
    const fields = new Map<string, ObjectField>();
    for (const entry of entries) {
      if (entry.kind === 'spread') {
        const source = this.spread(entry.value);
        if (source.type === 'object') spreadInto(fields, source, this.statement);
      } else {
        const name = entry.kind === 'field' ? entry.name : nameOfKey(this.value(entry.key));
        fields.set(name, { value: this.value(entry.value), own: true });
      }
    }
    return objectOf(fields);
  }

  /** The object whose fields `...term` copies, or `undefined` if it copies none, as it does of anything falsy. */
  private spread(term: Term): Value {
    if (term.kind === 'logical' && term.operator === '&&') {
      const condition = this.condition(term.left);
      return condition === false ? UNDEFINED : choose(condition, this.spread(term.right), UNDEFINED, this.statement);
    }
    const source = expand(this.value(term));
    if (source.type === 'object') return source;
    return isMissing(source) === true || kindOf(source) === 'boolean'
      ? UNDEFINED
      : refuse(`spreading ${describeValue(source)}`);
  }
}

function nameOfKey(key: Value): string {
  if (key.type === 'constant' && isPlainValue(key.value)) return String(key.value);
  return refuse("a field's name that depends on the row");
}

function isDateUtc(term: Term | undefined): boolean {
  return isMatching({ kind: 'call', callee: DATE_UTC }, term);
}

function isStandardGlobal(name: unknown): boolean {
  return STANDARD_GLOBALS.has(name as string);
}

function refuse(construct: string): never {
  throw unsupported(construct);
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
