import { match } from 'ts-pattern';
import type { ObjectEntry, Term } from '../../../planner/expr/term.js';
import { shorten } from '../../../planner/show-value.js';
import { Refusal, refuse } from '../refusal.js';
import type { Statement } from '../statement.js';
import { call, infix } from '../tree/sql.js';
import { all, any, not, type Truth } from '../values/condition.js';
import { choose, knownPresent, merge, spreadInto } from '../values/merge.js';
import {
  arrayOf,
  booleanOf,
  constant,
  describeValue,
  expand,
  isMissing,
  kindOf,
  nullWhen,
  type ObjectField,
  objectOf,
  scalar,
  UNDEFINED,
  type Value,
} from '../values/value.js';
import { capturedCall, helperCondition } from './captured-calls.js';
import { isPlainValue, toCondition, toText } from './convert.js';
import { asArray } from './lists.js';
import { readComputedMember, readMember } from './members.js';
import { binary, unary } from './operators.js';
import { Scope } from './scope.js';
import { construct, standardCall } from './standard-calls.js';
import type { TermOf, Translator } from './translator.js';

/** An exact translation often repeats its operands, so deep nesting could otherwise fill the memory. */
const MAX_SQL_LENGTH = 2_000_000;

/** Translates the body of one callback, with JavaScript's meaning. */
export class TermTranslator implements Translator {
  constructor(
    private readonly parameters: readonly Value[],
    readonly statement: Statement,
    readonly scope = new Scope(),
    /** The arguments of the nested functions that the term is inside, by their ids. */
    private readonly nested: ReadonlyMap<number, readonly (Value | undefined)[]> = new Map(),
  ) {}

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
      .with({ kind: 'call' }, (call) => capturedCall(call, this) ?? standardCall(call, this))
      .with({ kind: 'new' }, (construction) => construct(construction, this))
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
    if (lengthOfSql(value) > MAX_SQL_LENGTH) {
      throw new Refusal('its SQL would be too long', 'Split the callback over several steps');
    }
    return value;
  }

  condition(term: Term): Truth {
    if (term.kind === 'unary' && term.operator === '!') return not(this.condition(term.operand));
    if (term.kind === 'logical' && term.operator !== '??') {
      const left = this.condition(term.left);
      if (left === (term.operator === '||')) return left;
      return (term.operator === '||' ? any : all)([left, this.condition(term.right)]);
    }
    const ofHelper = term.kind === 'call' ? helperCondition(term, this) : undefined;
    if (ofHelper !== undefined) return ofHelper;
    const value =
      term.kind === 'conditional' ? this.conditional(term, (arm) => booleanOf(this.condition(arm))) : this.value(term);
    return toCondition(value, this.statement);
  }

  inHelper(args: readonly Value[], scope: Scope): Translator {
    return new TermTranslator(args, this.statement, scope);
  }

  inNested(id: number, args: readonly (Value | undefined)[]): Translator {
    return new TermTranslator(this.parameters, this.statement, this.scope, new Map(this.nested).set(id, args));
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
    const parts: Value[] = [];
    for (const [index, text] of texts.entries()) {
      const value = values[index];
      if (text !== '') parts.push(constant(text));
      if (value !== undefined) parts.push(this.value(value));
    }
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

  private opaque(term: TermOf<'opaque'>): Value {
    const { item } = term;
    if (item !== undefined) {
      const array = expand(this.value(item.of));
      if (asArray(array) !== undefined || isMissing(array) === true) {
        return readMember(array, String(item.index), this.statement);
      }
    }
    return refuse(`${term.construct} (\`${shorten(term.text, 60)}\`)`);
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

/** It is 0 for an object or an array, whose parts were each checked as they were translated. */
function lengthOfSql(value: Value): number {
  if (value.type === 'scalar') return value.sql.key.length;
  return value.type === 'packed' ? value.json.sql.key.length : 0;
}
