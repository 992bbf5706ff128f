// Just enough of JavaScript's lexical grammar to space a callback for show, so that `quern/lite` needs no parser for it.

export interface Token {
  readonly text: string;
  /** A template is cut at each expression. Its pieces are punctuation, except for the last, which is a value. */
  readonly kind: 'value' | 'keyword' | 'punctuation';
  readonly followsGap: boolean;
  /** Whether it comes after an operand, where `-` subtracts and `/` divides. */
  readonly followsValue: boolean;
}

const GAP = /(?:\s|\/\/.*|\/\*[\s\S]*?\*\/)*/y;
const WORD = /(?:\d\.?\d*|\.\d+)e[+-]\d+|\d[\w.]*|\.\d\w*|#?[\p{ID_Continue}$]+/iuy;
const STRING = /"(?:\\[\s\S]|[^"\\\n])*"|'(?:\\[\s\S]|[^'\\\n])*'/y;
const REGEX = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\/\w*/y;
const TEMPLATE_PIECE = /[`}](?:\\[\s\S]|\$(?!\{)|[^`\\$])*(?:`|\$\{)/y;
const PUNCTUATION =
  /=>|\.\.\.|\?\.(?!\d)|\+\+|--|[=!]==|(?:\*\*|&&|\|\||\?\?|<<|>>>?|[-+*/%&|^<>=!])=?|[()[\]{},;:.?~]/y;

/** The words that an operand may follow. */
const KEYWORD = /^(?:return|typeof|void|delete|new|in|of|instanceof|case|throw|else|do|yield|await|function)$/;

/** Throws a `SyntaxError` on reaching text that is not JavaScript. */
export function* tokensOf(source: string): Generator<Token> {
  let position = 0;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = position;
    const text = pattern.exec(source)?.[0];
    position += text?.length ?? 0;
    return text;
  };
  /** For each open brace, whether it began an expression in a template. */
  const braces: boolean[] = [];
  let followsValue = false;
  let followsDot = false;

  function read(): Pick<Token, 'text' | 'kind'> {
    const next = source[position];
    const isTemplate = next === '`' || (next === '}' && braces.pop());
    const piece = isTemplate ? take(TEMPLATE_PIECE) : undefined;
    if (piece?.endsWith('{')) braces.push(true);
    if (piece) return { text: piece, kind: piece.endsWith('{') ? 'punctuation' : 'value' };

    const value = take(WORD) ?? take(STRING) ?? (followsValue ? undefined : take(REGEX));
    if (value) return { text: value, kind: !followsDot && KEYWORD.test(value) ? 'keyword' : 'value' };

    const text = take(PUNCTUATION);
    if (text === undefined) throw new SyntaxError(`Unexpected ${next}`);
    if (text === '{') braces.push(false);
    return { text, kind: 'punctuation' };
  }

  for (let gap = take(GAP); position < source.length; gap = take(GAP)) {
    const { text, kind } = read();
    yield { text, kind, followsGap: gap !== '', followsValue };
    if (text !== '++' && text !== '--') followsValue = kind === 'value' || [')', ']', '}'].includes(text);
    followsDot = text === '.' || text === '?.';
  }
}
