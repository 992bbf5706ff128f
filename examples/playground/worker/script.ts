import type { Mode, Query } from 'quern';
import { Pipeline } from '../../../src/query/pipeline.js';
import { MUTED_CONSOLE } from './console.js';
import { SCRIPT_NAME } from './problems.js';
import { HOOKS, type Hooks, type Rewritten, rewrite } from './rewrite.js';
import { copyArrays, type DataSets, EXPORTS_IN_SCOPE, filesByName, loadModule } from './scope.js';

export type AnyQuery = Query<unknown, Mode>;

/** The query that the page shows: the script's last expression, or else the last that it called `toArray()` on. */
export interface Subject {
  readonly query: AnyQuery;
  readonly line: number | undefined;
  /** Which of the script's calls of `toArray()` ran it, counting from 1, if one did. */
  readonly call?: number;
  /** The names of the data sets and of the script's variables, by their values. */
  readonly names: ReadonlyMap<unknown, string>;
}

export interface Outcome {
  /** Of the last expression. */
  readonly value: unknown;
  readonly subject: Subject | undefined;
}

const AsyncFunction = (async () => {}).constructor as FunctionConstructor;

/** Thrown to leave a script once it has made the query that is wanted. */
const FOUND = Symbol('found');

export class Script {
  readonly source: Rewritten;
  private readonly compiled: (...values: unknown[]) => Promise<[unknown] | undefined>;

  constructor(
    code: string,
    private readonly data: DataSets,
    private readonly files: readonly File[],
  ) {
    this.source = rewrite(code);
    const names = [...Object.keys(EXPORTS_IN_SCOPE), ...Object.keys(data), 'files', 'console', HOOKS];
    const body = `${this.source.body}\n//# sourceURL=${SCRIPT_NAME}`;
    this.compiled = new AsyncFunction(...names, body) as typeof this.compiled;
  }

  /** Runs the script to its end, or until just before its `stopAt`th call of `toArray()`. */
  async run(console: object, stopAt = Infinity): Promise<Outcome> {
    const data = copyArrays(this.data);
    let variables: Readonly<Record<string, () => unknown>> = {};
    let subject: Subject | undefined;
    let calls = 0;

    const hooks: Hooks = {
      load: loadModule,
      declare(declared) {
        variables = declared;
      },
      offer(query, line) {
        if (!isQuery(query)) return query;
        if (calls < stopAt) subject = { query, line, call: ++calls, names: namesOf(data, variables) };
        if (calls === stopAt) throw FOUND;
        return query;
      },
    };

    try {
      const scope = [...Object.values(EXPORTS_IN_SCOPE), ...Object.values(data), filesByName(this.files)];
      const [last] = (await this.compiled(...scope, console, hooks)) ?? [];
      const value = await last;
      if (isQuery(value)) subject = { query: value, line: this.source.lastLine, names: namesOf(data, variables) };
      return { value, subject };
    } catch (error) {
      if (calls !== stopAt) throw error;
      return { value: undefined, subject };
    }
  }

  /** Makes the same query anew, in silence, so that a counter or a generator in the script starts afresh. */
  async rebuild({ call }: Subject): Promise<Subject> {
    const { subject } = await this.run(MUTED_CONSOLE, call);
    if (subject !== undefined) return subject;
    throw new Error('The script gave no query when it ran again. It runs once for each count and each time.');
  }
}

export function isQuery(value: unknown): value is AnyQuery {
  return value instanceof Pipeline;
}

function namesOf(data: DataSets, variables: Readonly<Record<string, () => unknown>>): Map<unknown, string> {
  const names = new Map<unknown, string>(Object.entries(data).map(([name, rows]) => [rows, name]));
  for (const [name, read] of Object.entries(variables)) {
    try {
      const value = read();
      // A query that is only a source, as `from(rows)` is, lends that source its name.
      const source = value instanceof Pipeline && value.root.input === undefined ? value.root.values[0] : value;
      if (!names.has(source)) names.set(source, name);
    } catch {
      // The script has not come to its declaration yet.
    }
  }
  return names;
}
