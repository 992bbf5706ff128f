import { element } from '../dom.js';

/** Tried in this order. Patterns, unlike a parser, also cope with code that is half typed or cut short. */
const TOKENS = {
  comment: /\/\/.*/,
  string: /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`(?:\\.|[^`\\])*`/,
  keyword: /\b(?:const|let|function|return|new|if|else|for|while|throw|yield|async|await|typeof)\b|=>/,
  number: /\b(?:\d[\d_]*(?:\.\d+)?(?:e[+-]?\d+)?n?|true|false|null|undefined)\b/,
  call: /\b[A-Za-z_]\w*(?=\()/,
};

const KINDS = Object.keys(TOKENS);
const ANY_TOKEN = new RegExp(
  Object.values(TOKENS)
    .map(({ source }) => `(${source})`)
    .join('|'),
  'g',
);

/** JavaScript or a type, in coloured pieces. */
export function highlight(line: string): DocumentFragment {
  const pieces = new DocumentFragment();
  let end = 0;
  for (const match of line.matchAll(ANY_TOKEN)) {
    const [token, ...groups] = match;
    pieces.append(line.slice(end, match.index), element('span', `token-${KINDS[groups.indexOf(token)]}`, token));
    end = match.index + token.length;
  }
  pieces.append(line.slice(end));
  return pieces;
}
