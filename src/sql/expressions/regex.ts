import { BoundedCache } from '../../../planner/bounded-cache.js';
import type { Dialect } from '../dialects/dialect.js';
import { type Refusal, unsupported } from '../refusal.js';

/** What `trim` removes and `\s` matches. */
export const WHITESPACE =
  '\t\n\v\f\r \u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000\ufeff';

/** One piece of a pattern: a class, an escape, the start of a group, a quantifier, or any single character. */
const TOKEN =
  /\[(?:\\.|[^\]\\])*\]|\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|.)|\((?:\?(?::|<\w+>)?)?|(?:[*+?]|\{\d+(?:,\d*)?\})\??|./gs;
export const QUANTIFIER = /^(?:[*+?]|\{(\d+)(?:,(\d*))?\})/;
/** Back references, word boundaries, Unicode properties and the like, which are not one character from a fixed set. */
const UNSHARED_ESCAPE = /^\\[1-9bBckpPux]$/;
/** PostgreSQL's limit. */
const MAX_REPEATS = 255;
const LAST_CODE_POINT = 0x10ffff;

/**
 * Rewrites a JavaScript regex in an engine's syntax. Each class becomes a list of code points, so nothing depends on
 * what the engine takes `\w`, `.` or a letter's other case to be.
 */
export function translateRegex(pattern: string, flags: string, dialect: Dialect): string {
  return tokensOf(pattern, flags)
    .map((token) => translateToken(token, pattern, flags, dialect))
    .join('');
}

function refusal(construct: string, pattern: string, flags: string): Refusal {
  return unsupported(`${construct} in the regex /${pattern}/${flags}`);
}

export function tokensOf(pattern: string, flags: string): string[] {
  const otherFlag = /[^isu]/.exec(flags);
  if (otherFlag !== null) throw refusal(`the flag ${otherFlag[0]}`, pattern, flags);
  if (/[\ud800-\udfff]|\\u[dD][89a-fA-F]|\\u\{|\\[pP]/.test(pattern.replaceAll('\\\\', ''))) {
    throw refusal('a Unicode property or astral character', pattern, flags);
  }
  return pattern.match(TOKEN) ?? [];
}

export function translateToken(token: string, pattern: string, flags: string, dialect: Dialect): string {
  const refuse = (construct: string): Refusal => refusal(construct, pattern, flags);
  if (token === '(?') throw refuse('a lookahead or lookbehind');
  if (token.startsWith('(')) return '(?:';
  if (token === '$') return dialect.regexEnd;
  if (token === ')' || token === '|' || token === '^') return token;
  if (UNSHARED_ESCAPE.test(token) || token === '\\0') throw refuse(token);
  const quantifier = QUANTIFIER.exec(token);
  if (quantifier === null) return characterClass(codePointsOf(token, flags), dialect);
  if (Number(quantifier[2] || quantifier[1]) > MAX_REPEATS) throw refuse(`a count above ${MAX_REPEATS}`);
  // Whether there is a match does not depend on a quantifier being lazy.
  return quantifier[0];
}

export type Range = readonly [first: number, last: number];

const rangeCache = new BoundedCache<string, Range[]>(500);
const SURROGATES: Range = [0xd800, 0xdfff];
let everyCharacter: string | undefined;

/** The code points that one token matches, found by asking JavaScript itself. */
export function codePointsOf(token: string, flags: string): Range[] {
  return rangeCache.getOrCreate(`${flags}/${token}`, () => {
    everyCharacter ??= Array.from({ length: 0x10000 }, (_, code) =>
      // Each surrogate is a lone high one, so that none pairs up and every character stays at its own index.
      String.fromCharCode(code >= SURROGATES[0] && code <= SURROGATES[1] ? SURROGATES[0] : code),
    ).join('');
    const ranges: Range[] = [];
    for (const { index, 0: run } of everyCharacter.matchAll(new RegExp(`(?:${token})+`, `${flags}g`))) {
      const last = index + run.length - 1;
      if (index < SURROGATES[0]) ranges.push([index, Math.min(last, SURROGATES[0] - 1)]);
      if (last > SURROGATES[1]) ranges.push([Math.max(index, SURROGATES[1] + 1), last]);
    }
    if (new RegExp(token, flags).test('\u{10000}')) ranges.push([0x10000, LAST_CODE_POINT]);
    return ranges;
  });
}

export function characterClass(ranges: readonly Range[], dialect: Dialect): string {
  const write = (code: number): string =>
    code < 128 && /[a-z\d]/i.test(String.fromCharCode(code)) ? String.fromCharCode(code) : dialect.regexCharacter(code);
  const [only, another] = ranges;
  if (only === undefined) return `[^${write(0)}-${write(LAST_CODE_POINT)}]`;
  if (another === undefined && only[0] === only[1]) return write(only[0]);
  return `[${ranges.map(([first, last]) => (first === last ? write(first) : `${write(first)}-${write(last)}`)).join('')}]`;
}

/** The longest text that every match of a simple pattern holds, or `''`. Searching for it is far quicker than a regex. */
export function requiredText(pattern: string, flags: string): string {
  const tokens = pattern.match(TOKEN) ?? [];
  if (flags.includes('i') || tokens.some((token) => token === '|' || token.startsWith('('))) return '';
  const letters = tokens.map((token, index) =>
    /^[\w ]$/.test(token) && !QUANTIFIER.test(tokens[index + 1] ?? '') ? token : '\n',
  );
  return letters
    .join('')
    .split('\n')
    .reduce((longest, run) => (run.length > longest.length ? run : longest));
}
