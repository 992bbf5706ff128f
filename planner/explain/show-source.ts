import { BoundedCache } from '../bounded-cache.js';
import { shorten } from '../show-value.js';
import { shortenCode } from './shorten-code.js';
import { type Token, tokensOf } from './tokens.js';

const MAX_LENGTH = 80;

/** What tools add to a callback, and what its author wrote in that place. */
const TOOL_NOISE: readonly (readonly [RegExp, string])[] = [
  [/\bcov_\w+(\(\))?\.[sfb](\[\d+\])+\+\+[,;]?\s*/g, ''],
  [/\(0,\s*__vi\w*_import_\d+__\.([\w$]+)\)/g, '$1'],
  [/\b__vi\w*_import_\d+__\./g, ''],
];

const shown = /* @__PURE__ */ new BoundedCache<string, string>(200_000, (source) => source.length + MAX_LENGTH);

/** A function's source on one short line, without comments, and spaced alike whichever tool printed it. */
export function showSource(source: string): string {
  return shown.getOrCreate(source, tidy);
}

/** The same as it was printed, for an error that any query can raise: `showSource` is too heavy for every bundle. */
export function showSourceAsItIs(source: string): string {
  return shorten(oneLine(withoutToolNoise(source)), MAX_LENGTH);
}

/** Puts any text on one line. */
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
  let previous = '';
  let spaceAfter = false;
  /** For each open bracket, innermost last, how many `?` in it still wait for their `:`. */
  const open = [{ questions: 0 }];
  try {
    for (const token of tokensOf(source)) {
      if (line.length > 2 * MAX_LENGTH) break;
      const { text } = token;
      const bracket = open.at(-1) ?? { questions: 0 };
      const endsQuestion = text === ':' && bracket.questions > 0;
      const isInfix = endsQuestion || isOperator(token);
      const isBlockEdge = text === '}' || (text === '{' && previous === ')');
      // A trailing comma belongs to a layout of several lines.
      if (previous === ',' && CLOSERS.includes(text)) line = line.slice(0, -1);
      if (line !== '' && !hugs(previous, text) && (spaceAfter || isInfix || isBlockEdge || token.followsGap)) {
        line += ' ';
      }
      line += text;

      if (text === '?') bracket.questions++;
      if (endsQuestion) bracket.questions--;
      if (OPENERS.includes(text)) open.push({ questions: 0 });
      if (CLOSERS.includes(text)) open.pop();
      spaceAfter = isInfix || SPACED_AFTER.includes(text);
      previous = text;
    }
    return line;
  } catch {
    // Text that is not JavaScript, such as an engine's placeholder, is shown as it is.
    return source;
  }
}

const OPENERS = ['(', '[', '{'];
const CLOSERS = [')', ']', '}'];
const SPACED_AFTER = [',', ';', ':', '{'];

function isOperator({ text, kind, followsValue }: Token): boolean {
  if (kind !== 'punctuation' || ['++', '--', '!', '?.'].includes(text)) return false;
  return /^[-+*/%&|^<>=!?]/.test(text) && (followsValue || text === '=>');
}

/** Empty braces, and line breaks just inside brackets or before a dot, leave no space behind. */
function hugs(previous: string, text: string): boolean {
  return previous + text === '{}' || ['(', '['].includes(previous) || [')', ']', '.', '?.'].includes(text);
}
