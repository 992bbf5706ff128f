import { type Token, type TokenType, tokenizer, tokTypes } from 'acorn';
import { BoundedCache } from '../bounded-cache.js';
import { shortenCode } from './shorten-code.js';

const MAX_LENGTH = 80;

/** What tools add to a callback, and what its author wrote in that place. */
const TOOL_NOISE: readonly (readonly [RegExp, string])[] = [
  [/\bcov_\w+(\(\))?\.[sfb](\[\d+\])+\+\+[,;]?\s*/g, ''],
  [/\(0,\s*__vi\w*_import_\d+__\.([\w$]+)\)/g, '$1'],
  [/\b__vi\w*_import_\d+__\./g, ''],
];

/** Acorn's token types have these properties, which its declarations leave out. */
type Kind = TokenType & { binop: number | null; isAssign: boolean; beforeExpr: boolean };

const shown = new BoundedCache<string, string>(200_000, (source) => source.length + MAX_LENGTH);

/**
 * A function's source on one short line, without comments, and spaced alike whichever tool printed it.
 * @example showSource('(r)=>r.age>min // adults') // 'r => r.age > min'
 */
export function showSource(source: string): string {
  return shown.getOrCreate(source, tidy);
}

/**
 * Puts any text on one line.
 * @example oneLine('a\n  b') // 'a b'
 */
export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, (gap) => (/^ +$/.test(gap) ? gap : ' '));
}

export function withoutToolNoise(source: string): string {
  return TOOL_NOISE.reduce((text, [noise, original]) => text.replace(noise, original), source);
}

function tidy(source: string): string {
  const native = /^function ?([\w$]*)\(\) \{\s*\[native code\]\s*\}\s*$/.exec(source);
  if (native) return native[1] || 'a native function';

  const line = oneLine(respace(withoutToolNoise(source))).replace(/^(async )?\(([\w$]+)\) =>/, '$1$2 =>');
  return shortenCode(line.replace(/^([^={]*=>) \{ return ([^;{}]*?);? \}$/, '$1 $2'), MAX_LENGTH);
}

function respace(source: string): string {
  let line = '';
  let previous: Token | undefined;
  let spaceAfter = false;
  /** For each open bracket, innermost last: what opened it, and how many `?` in it still wait for their `:`. */
  const open = [{ opener: tokTypes.parenL, questions: 0 }];
  try {
    for (const token of tokenizer(source, { ecmaVersion: 'latest' })) {
      if (line.length > 2 * MAX_LENGTH) break;
      const { type } = token;
      const bracket = open.at(-1) ?? { opener: tokTypes.parenL, questions: 0 };
      const endsQuestion = type === tokTypes.colon && bracket.questions > 0;
      const isInfix = endsQuestion || isOperator(token, previous);
      const closesBlock = type === tokTypes.braceR && bracket.opener === tokTypes.braceL;
      const opensBlock = type === tokTypes.braceL && previous?.type === tokTypes.parenR;
      const hasGap = previous !== undefined && previous.end < token.start;
      const hugs = isEmptyBraces(previous, token) || isInsideEdge(previous, token);
      // A trailing comma belongs to a layout of several lines.
      if (previous?.type === tokTypes.comma && CLOSERS.includes(type)) line = line.slice(0, -1);
      if (!hugs && (spaceAfter || isInfix || closesBlock || opensBlock || hasGap)) line += ' ';
      line += source.slice(token.start, token.end);

      if (type === tokTypes.question) bracket.questions++;
      if (endsQuestion) bracket.questions--;
      if (OPENERS.includes(type)) open.push({ opener: type, questions: 0 });
      if (CLOSERS.includes(type)) open.pop();
      spaceAfter = isInfix || SPACED_AFTER.includes(type);
      previous = token;
    }
    return line;
  } catch {
    // Text that is not JavaScript, such as an engine's placeholder, is shown as it is.
    return source;
  }
}

const OPENERS = [tokTypes.parenL, tokTypes.bracketL, tokTypes.braceL, tokTypes.dollarBraceL];
const CLOSERS = [tokTypes.parenR, tokTypes.bracketR, tokTypes.braceR];
const SPACED_AFTER = [tokTypes.comma, tokTypes.semi, tokTypes.colon, tokTypes.braceL];
const INFIX = [tokTypes.arrow, tokTypes.question, tokTypes.starstar];

function isOperator(token: Token, previous: Token | undefined): boolean {
  const kind = token.type as Kind;
  if (INFIX.includes(kind) || kind.isAssign) return true;
  const followsValue = previous !== undefined && !(previous.type as Kind).beforeExpr && !previous.type.keyword;
  return kind.binop !== null && !kind.keyword && followsValue;
}

function isEmptyBraces(previous: Token | undefined, token: Token): boolean {
  return previous?.type === tokTypes.braceL && token.type === tokTypes.braceR;
}

/** Line breaks just inside brackets, or before a dot, leave no space behind. */
function isInsideEdge(previous: Token | undefined, { type }: Token): boolean {
  if (previous?.type === tokTypes.parenL || previous?.type === tokTypes.bracketL) return true;
  return [tokTypes.parenR, tokTypes.bracketR, tokTypes.dot, tokTypes.questionDot].includes(type);
}
