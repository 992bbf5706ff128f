import type { Param } from '../../../planner/expr/param.js';
import type { Effects } from '../../../planner/plan/effects.js';
import type { Run } from '../run-state.js';
import type { Deferred } from './deferred.js';

/** Past this, V8 would not optimize the function, and the interpreter is the better choice. */
const MAX_LINES = 1500;

/** Thrown to give up on a plan whose code would be too long. */
export class CodeTooLong extends Error {}

/** The text of one function while it is written. Nothing of a user's reaches it except through `quote`. */
export class Code {
  /** Values that are the same in every run, such as helpers and plan nodes, and their names in the text. */
  readonly constants = new Map<unknown, string>();
  /** What is known about each deferred value, by its text. */
  readonly deferred = new Map<string, Deferred>();
  /** For a collector's cell that `groupStates` keeps in an array: the text that reaches it, by its usual text. */
  readonly movedCells = new Map<string, string>();
  /** Statements that run once at the start of each run. They call none of the user's code. */
  private readonly prelude: string[] = [];
  private readonly perRunNames = new Map<string, string>();
  private readonly body: string[] = [];
  private names = 0;

  /** @param sample A run of the kind that the code is for. Only its mode may shape the code, never its values. */
  constructor(
    readonly sample: Run,
    readonly effects: Effects,
  ) {}

  /** A name that nothing else has. */
  name(hint: string): string {
    return `${hint}_${this.names++}`;
  }

  line(text: string): void {
    if (this.body.push(text) + this.prelude.length > MAX_LINES) throw new CodeTooLong();
  }

  block(head: string, writeBody: () => void): void {
    this.line(`${head} {`);
    writeBody();
    this.line('}');
  }

  /** Computes a value into a constant here, and gives its name. A deferred value is given back as it is. */
  value(hint: string, expression: string): string {
    if (this.deferred.has(expression)) return expression;
    const name = this.name(hint);
    this.line(`const ${name} = ${expression};`);
    return name;
  }

  /** Reserves this place in the text. It gives a function like `value`, which writes there whenever it is called. */
  reserve(): (hint: string, expression: string) => string {
    const position = this.body.push('') - 1;
    return (hint, expression) => {
      const name = this.name(hint);
      this.body[position] += `const ${name} = ${expression};\n`;
      return name;
    };
  }

  variable(hint: string, initial = 'undefined'): string {
    const name = this.name(hint);
    this.line(`let ${name} = ${initial};`);
    return name;
  }

  /** The name by which the generated code reaches one of the compiler's own values. */
  constant(value: unknown): string {
    const name = this.constants.get(value) ?? this.name('constant');
    this.constants.set(value, name);
    return name;
  }

  /** The text of a call to one of Quern's functions. */
  call(helper: (...args: never[]) => unknown, ...args: string[]): string {
    return `${this.constant(helper)}(${args.join(', ')})`;
  }

  /** The text that makes an instance of one of Quern's classes. */
  create(helper: new (...args: never[]) => unknown, ...args: string[]): string {
    return `new ${this.constant(helper)}(${args.join(', ')})`;
  }

  /** The name of a value that is computed once for each run. Equal expressions share one. */
  perRun(hint: string, expression: string): string {
    let name = this.perRunNames.get(expression);
    if (name === undefined) {
      name = this.name(hint);
      this.perRunNames.set(expression, name);
      this.prelude.push(`const ${name} = ${expression};`);
    }
    return name;
  }

  argument({ param }: Param): string {
    return this.perRun('argument', `args[${param}]`);
  }

  statements(): string {
    return [...this.prelude, ...this.body].join('\n');
  }
}

/** A string as a literal. */
export function quote(text: string): string {
  return JSON.stringify(text);
}
