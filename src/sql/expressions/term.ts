import { match, P } from 'ts-pattern';
import type { ObjectEntry, Term } from '../../../planner/expr/term.js';
import { shorten } from '../../../planner/show-value.js';
import { STANDARD_GLOBALS } from '../../../planner/standard-library.js';
import { Refusal, unsupported } from '../refusal.js';
import type { Statement } from '../statement.js';
import { all, any, type Condition, holds, not } from '../values/condition.js';
import { choose, knownPresent, merge, spreadInto } from '../values/merge.js';
import {
  arrayOf,
  booleanOf,
  constant,
  describe,
  expand,
  type Field,
  isMissing,
  kindOf,
  nullWhen,
  objectOf,
  scalar,
  UNDEFINED,
  type Value,
} from '../values/value.js';
import { convert, isPlainValue, toCondition, toText } from './convert.js';
import { callMath, callNumber } from './math.js';
import { callMethod, readMember } from './members.js';
import { binary, unary } from './operators.js';
import { translateRegex } from './regex.js';

const GLOBAL_VALUES = new Map<string, unknown>([
  ['undefined', undefined],
  ['NaN', Number.NaN],
  ['Infinity', Number.POSITIVE_INFINITY],
]);

/** An exact translation often repeats its operands, so deep nesting could otherwise fill the memory. */
const MAX_SQL_LENGTH = 2_000_000;

type TermOf<Kind extends Term['kind']> = Extract<Term, { kind: Kind }>;

/** Translates the body of one callback, with JavaScript's meaning. */
export class TermTranslator {
  constructor(
    private readonly parameters: readonly Value[],
    private readonly statement: Statement,
  ) {}

  /** The value of a term. */
  value(term: Term): Value {
    const { statement } = this;
    const value = match(term)
      .returnType<Value>()
      .with({ kind: 'parameter' }, ({ index }) => this.parameters[index] ?? UNDEFINED)
      .with({ kind: 'free' }, ({ name }) => globalValue(name))
      .with({ kind: 'literal' }, ({ value }) => constant(value))
      .with({ kind: 'bigint' }, ({ digits }) => constant(BigInt(digits)))
      .with({ kind: 'template' }, (template) => this.template(template))
      .with({ kind: 'member' }, ({ object, name }) => this.member(object, name))
      .with({ kind: 'index' }, ({ object, index }) => this.member(object, this.fieldName(index)))
      .with({ kind: 'call' }, (call) => this.call(call))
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
      .with({ kind: 'regex' }, () => refuse('a regex outside test()'))
      .with({ kind: 'opaque' }, (opaque) => this.opaque(opaque))
      .exhaustive();
    if (value.type === 'scalar' && value.sql.length > MAX_SQL_LENGTH) {
      throw new Refusal('its SQL would be too long', 'Split the callback over several steps');
    }
    return value;
  }

  /** Whether a term is truthy. Unlike in `value`, the operands of `&&`, `||` and `?:` may differ in type. */
  condition(term: Term): Condition {
    if (term.kind === 'unary' && term.operator === '!') return not(this.condition(term.operand));
    if (term.kind === 'logical' && term.operator !== '??') {
      const left = this.condition(term.left);
      if (left === (term.operator === '||')) return left;
      return (term.operator === '||' ? any : all)([left, this.condition(term.right)]);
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
      return merge([knownPresent(a), b], (pieces) => `coalesce(${pieces.join(', ')})`, statement);
    }
    if (operator !== '??' && [a, b].every((value) => kindOf(value) === 'boolean' && isMissing(value) === false)) {
      return booleanOf((operator === '&&' ? all : any)([isSet, toCondition(b, statement)]));
    }
    if (operator !== '&&') return choose(isSet, knownPresent(a), b, statement);
    // An object or a date is falsy only where it is missing, so its type does not reach the result.
    const isObject = (kindOf(a) ?? 'date') === 'date';
    return choose(isSet, b, isObject ? choose(nullWhen(a), constant(null), UNDEFINED, statement) : a, statement);
  }

  private template({ texts, values }: TermOf<'template'>): Value {
    const parts = texts.flatMap((text, index) => {
      const value = values[index];
      return [...(text === '' ? [] : [constant(text)]), ...(value === undefined ? [] : [this.value(value)])];
    });
    if (parts.length === 0) return constant('');
    return scalar('string', `(${parts.map((part) => toText(part, this.statement)).join(' || ')})`);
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

  private opaque({ construct, text, item }: TermOf<'opaque'>): Value {
    if (item !== undefined) {
      const array = expand(this.value(item.of));
      if (array.type === 'array' || isMissing(array) === true)
        return readMember(array, String(item.index), this.statement);
    }
    return refuse(`${construct} (\`${shorten(text, 60)}\`)`);
  }

  private fieldName(term: Term): string {
    const name = this.value(term);
    if (name.type === 'constant' && isPlainValue(name.value)) return String(name.value);
    return refuse("a field's name that depends on the row");
  }

  private call({ callee, args }: TermOf<'call'>): Value {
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
      .with({ kind: 'member', object: { kind: 'regex' }, name: 'test' }, ({ object }) => {
        const pattern = constant(translateRegex(object.pattern, object.flags, statement.dialect));
        return booleanOf(holds(statement.dialect.regexTest(toText(first(), statement), toText(pattern, statement))));
      })
      .with({ kind: 'member', object: { kind: 'free' } }, ({ object, name }) => {
        if (STANDARD_GLOBALS.has(object.name)) refuse(`${object.name}.${name}()`);
        return globalValue(object.name);
      })
      .with({ kind: 'member' }, ({ object, name }) => callMethod(this.value(object), name, values(), statement))
      .with({ kind: 'free' }, ({ name }) => {
        throw new Refusal(`it calls the function \`${name}\``, 'Write what it computes in the callback itself');
      })
      .otherwise(() => refuse('calling a function'));
  }

  private construct({ callee, args }: TermOf<'new'>): Value {
    const [only, another] = args.map((arg) => this.value(arg));
    const isKnown = only?.type === 'constant' && another === undefined && isPlainValue(only.value);
    if (callee.kind === 'free' && callee.name === 'Date' && isKnown && kindOf(only) !== 'bigint') {
      return constant(new Date(only.value as string));
    }
    return refuse(callee.kind === 'free' ? `this use of new ${callee.name}()` : 'new');
  }

  private object(entries: readonly ObjectEntry[]): Value {
    const fields = new Map<string, Field>();
    for (const entry of entries) {
      if (entry.kind === 'spread') {
        const source = this.spread(entry.value);
        if (source.type === 'object') spreadInto(fields, source, this.statement);
      } else {
        const name = entry.kind === 'field' ? entry.name : this.fieldName(entry.key);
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
      : refuse(`spreading ${describe(source)}`);
  }
}

function refuse(construct: string): never {
  throw unsupported(construct);
}

function globalValue(name: string): Value {
  if (GLOBAL_VALUES.has(name)) return constant(GLOBAL_VALUES.get(name));
  if (STANDARD_GLOBALS.has(name)) refuse(name);
  const handed = name === 'this' ? 'value' : name;
  throw new Refusal(
    `it captures the variable \`${name}\`, whose value Quern cannot see`,
    `Use where(field, operator, value), hand the value over with bind({ ${handed} }, (row, { ${handed} }) => ...)`,
  );
}
