import type { Param } from '../../../planner/expr/param.js';
import type { Effects } from '../../../planner/plan/effects.js';
import type { Run } from '../run-state.js';

/** Past this, V8 would not optimize the function, and the interpreter is the better choice. */
const MAX_LINES = 1500;

/** Thrown to give up on a plan whose code would be too long. */
export class CodeTooLong extends Error {}

/**
 * What is known of a value that is not made until it is used, such as a cell of a table. Its text stands where a
 * variable's name would: it cannot throw, and gives the very same value each time. The strings here are code too.
 */
export interface Deferred {
  readonly coded?: Coded | undefined;
  /** The value is always a date, and this is its time. */
  readonly time?: string | undefined;
  /** The value is a date or missing, and this is the same but with its time in place of a date. */
  readonly timeOrMissing?: string | undefined;
  /** What a method of the value gives when it has no arguments, if that is known without the value. */
  readonly answer?: ((method: string) => string | undefined) | undefined;
  /** The value is always a number. */
  readonly isNumber?: boolean | undefined;
  /** The value is never an object. */
  readonly isPrimitive?: boolean | undefined;
  /** The value is always an object that nothing changes, and these are its fields. */
  readonly fields?: ReadonlyMap<string, string> | undefined;
  /** It may have other fields than those, or lack some, so it has to be made before it is copied. */
  readonly isSparse?: boolean | undefined;
  /** The value is a copy of this object, so a field that `fields` lacks is read from here. */
  readonly base?: string | undefined;
  readonly recall?: Recall | undefined;
}

/** How to get a deferred row again from a number, for a step that holds rows. */
export interface Recall {
  /** What the number means something to. */
  readonly owner: object;
  readonly position: string;
  /** For each call of `once`, in order: the object, if it has been made already. */
  readonly made: readonly string[];
  rowAt(position: string, once: Once): { readonly variable: string };
}

/** Gives the text of an object that is made at its first use, and the text of where that is kept. */
export type Once = (hint: string, making: string) => { readonly text: string; readonly made: string };

/** An integer from 0 up to `count`, which is known when a run starts. Rows with one code have one value, or none. */
export interface Coded {
  readonly text: string;
  readonly count: string;
}

/** The text of one function while it is written. Nothing of a user's reaches it except through `quote`. */
export class Code {
  /** Values that are the same in every run, such as helpers and plan nodes, and their names in the text. */
  readonly constants = new Map<unknown, string>();
  /** By their texts. */
  readonly deferred = new Map<string, Deferred>();
  /** Where a collector's cells are, if not in its state. */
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

  /** Computes a value here, and gives its name. One that is deferred stays so. */
  value(hint: string, expression: string): string {
    if (this.deferred.has(expression)) return expression;
    const name = this.name(hint);
    this.line(`const ${name} = ${expression};`);
    return name;
  }

  /** Keeps this place in the text. What it gives computes a value there, though it is called further on. */
  place(): (hint: string, expression: string) => string {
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

  /** The name by which the text reaches a value of this module. */
  constant(value: unknown): string {
    const name = this.constants.get(value) ?? this.name('constant');
    this.constants.set(value, name);
    return name;
  }

  /** The text of a call to a function of this module. */
  call(helper: (...args: never[]) => unknown, ...args: string[]): string {
    return `${this.constant(helper)}(${args.join(', ')})`;
  }

  /** The text that makes an instance of a class of this module. */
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
