import { QuernError } from '../errors.js';

/** How an engine's SQL is split into tokens, as far as finding its placeholders needs. Each is a regex's source. */
export interface Syntax {
  /** Placeholders: `?`, or a mark and then a number or a name. */
  readonly placeholder: string;
  /** Quoted text and names, besides '...' and "...". */
  readonly quoted?: string;
  readonly nestsComments?: boolean;
}

/** A placeholder's position from 1, or its name. */
export type Placeholder = { readonly text: string; readonly key: number | string };

const LETTER = String.raw`A-Za-z_\u0080-\uffff`;
export const NAME = String.raw`[${LETTER}][${LETTER}\d]*`;
/** PostgreSQL's text with backslash escapes, and its text between dollar tags. */
export const POSTGRES_QUOTES = String.raw`[Ee]'(?:[^'\\]|\\[^]|'')*'|(?<tag>\$(?:${NAME})?\$)[^]*?\k<tag>`;

/**
 * Splits one query into its text and its placeholders, without a closing semicolon. It refuses what would not stay
 * inside the parentheses that it is put in.
 */
export function splitQuery(sql: string, { placeholder, quoted, nestsComments }: Syntax): (string | Placeholder)[] {
  const quotes = [quoted ?? [], "'[^']*'", '"[^"]*"'].flat().join('|');
  // A word is taken whole, since it may hold a $ or end in an E.
  const token = new RegExp(
    String.raw`(?<blank>\s+|--[^\r\n]*)|${quotes}|(?<placeholder>${placeholder})|[${LETTER}][${LETTER}\d$]*|/\*|[^]`,
    'y',
  );
  const pieces: (string | Placeholder)[] = [];
  let [start, end, depth, highest] = [0, 0, 0, 0];
  let isClosed = false;
  for (let match = token.exec(sql); match !== null; match = token.exec(sql)) {
    const [text] = match;
    if (text === '/*') token.lastIndex = endOfComment(sql, token.lastIndex, nestsComments);
    if (text === '/*' || match.groups?.blank !== undefined) continue;
    if (text === ';') {
      isClosed = true;
      continue;
    }
    if (isClosed) throw malformed('has more than one statement', 'Pass one SELECT');
    if (text === "'" || text === '"') throw malformed(`has a ${text} that is never closed`, 'Close it');
    if (text === '(') depth++;
    if (text === ')' && --depth < 0) throw malformed('has a ) that closes nothing', 'Remove it');
    end = token.lastIndex;
    if (match.groups?.placeholder === undefined) continue;
    const key = keyOfPlaceholder(text, highest);
    if (typeof key === 'number') highest = Math.max(highest, key);
    pieces.push(sql.slice(start, match.index), { text, key });
    start = end;
  }
  if (end === 0) throw malformed('is empty', 'Pass a SELECT');
  if (depth > 0) throw malformed('has a ( that is never closed', 'Close it');
  return [...pieces, sql.slice(start, end)];
}

function endOfComment(sql: string, from: number, nests = false): number {
  const mark = nests ? /\/\*|\*\//g : /\*\//g;
  mark.lastIndex = from;
  for (let depth = 1; depth > 0; ) {
    const found = mark.exec(sql);
    if (found === null) throw malformed('has a /* that is never closed', 'Close it');
    depth += found[0] === '/*' ? 1 : -1;
  }
  return mark.lastIndex;
}

function malformed(problem: string, fix: string): QuernError {
  return new QuernError('BAD_ARGUMENT', `query: the SQL ${problem}. ${fix}.`);
}

/** `$2` is 2 and `:name` is `'name'`. A bare `?` takes the position after the highest so far. */
function keyOfPlaceholder(text: string, highest: number): number | string {
  if (text === '?') return highest + 1;
  const name = text.slice(1);
  return /^\d+$/.test(name) ? Number(name) : name;
}
