import { parse } from 'acorn';
import { type Mode, QuernError, type Query } from 'quern';
import type { Problem } from '../protocol.js';
import { textOf } from './table.js';

/** Whatever query the editor's text ends with. */
export type AnyQuery = Query<unknown, Mode>;

const SCRIPT_NAME = 'playground-script.js';
const SCRIPT_FRAME = /playground-script\.js:(\d+)/;

/** `new Function` puts its own heading on two lines before the body. */
const HEADING_LINES = 2;

class NoQueryError extends Error {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

/**
 * Turns JavaScript that ends with a query into a function that runs it, with the given names in scope.
 * @example compileScript('const n = 3; range(0, n)', ['range'])({ range }).toArray() // [0, 1, 2]
 */
export function compileScript(code: string, names: readonly string[]): (scope: object) => AnyQuery {
  const last = parse(code, { ecmaVersion: 'latest', locations: true }).body.at(-1);
  const line = last?.loc?.end.line;
  if (last?.type !== 'ExpressionStatement') {
    throw new NoQueryError('End with a query, such as from(flights).limit(10).', line);
  }

  // The inner block lets the script declare a name that is also Quern's, such as `count`.
  const body = `'use strict'; { ${code.slice(0, last.start)};return ${code.slice(last.start)}\n}`;
  const run = new Function(...names, `${body}\n//# sourceURL=${SCRIPT_NAME}`);
  return (scope) => {
    const result: unknown = run(...names.map((name) => Reflect.get(scope, name)));
    if (isQuery(result)) return result;
    throw new NoQueryError(
      'The last expression is not a query. Start with from(), and leave off toArray() or any other terminal.',
      line,
    );
  };
}

/**
 * Words whatever a script threw, with its line where the parser or the stack tells it.
 * @example problemOf(new RangeError('Too far')) // { title: 'RangeError', message: 'Too far', line: undefined }
 */
export function problemOf(error: unknown): Problem {
  if (error instanceof NoQueryError) return { title: 'No query', message: error.message, line: error.line };
  if (!(error instanceof Error)) return { title: 'Thrown value', message: textOf(error) };

  const title = error instanceof QuernError ? `QuernError ${error.code}` : error.name;
  const parsedTo = (error as { loc?: { line: number } }).loc;
  if (parsedTo) return { title, message: error.message.replace(/ \(\d+:\d+\)$/, ''), line: parsedTo.line };

  const frame = SCRIPT_FRAME.exec(error.stack ?? '');
  return { title, message: error.message, line: frame ? Number(frame[1]) - HEADING_LINES : undefined };
}

function isQuery(value: unknown): value is AnyQuery {
  return typeof (value as Partial<AnyQuery> | null | undefined)?.analyze === 'function';
}
