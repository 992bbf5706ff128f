import { QuernError } from 'quern';
import type { Problem } from '../protocol.js';
import { textOf } from './table.js';

export const SCRIPT_NAME = 'playground-script.js';
const SCRIPT_FRAME = /playground-script\.js:(\d+)/;

/** `new Function` puts its own heading on two lines before the body. */
const HEADING_LINES = 2;

/** A problem that is already in the playground's words. */
export class ScriptError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

/** Words whatever a script threw, with its line where the parser or the stack tells it. */
export function problemOf(error: unknown): Problem {
  if (error instanceof ScriptError) return error.problem;
  if (!(error instanceof Error)) return { title: 'Thrown value', message: textOf(error) };

  const title = error instanceof QuernError ? `QuernError ${error.code}` : error.name;
  const parsedTo = (error as { loc?: { line: number } }).loc;
  if (parsedTo) return { title, message: error.message.replace(/ \(\d+:\d+\)$/, ''), line: parsedTo.line };

  const frame = SCRIPT_FRAME.exec(error.stack ?? '');
  return { title, message: error.message, line: frame ? Number(frame[1]) - HEADING_LINES : undefined };
}
