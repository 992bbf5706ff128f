import type { Cells } from './decode.js';
import type { Session } from './session.js';
import type { SqlStatement } from './statement.js';

/** The whole result of a statement that gives few rows. */
export async function allRows(
  session: Session,
  statement: SqlStatement,
  signal: AbortSignal = new AbortController().signal,
): Promise<Cells[]> {
  const pages: (readonly Cells[])[] = [];
  for await (const page of session.run(statement, signal)) pages.push(page);
  return pages.flat();
}
