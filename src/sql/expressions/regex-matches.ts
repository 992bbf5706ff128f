import type { Dialect } from '../dialects/dialect.js';
import { unsupported } from '../refusal.js';
import { codePointsOf, QUANTIFIER, type Range, tokensOf, translateToken } from './regex.js';

// Engines agree on whether a regex matches, but not always on where a match ends or what a group holds. This finds the
// patterns for which they agree with JavaScript on that too.

/** A character, an anchor or a group, with its quantifier. */
interface Piece {
  readonly token: string;
  /** A group's alternatives. */
  readonly branches?: readonly Branch[];
  /** A capturing group's number, from 1. */
  readonly number?: number;
  quantifier?: string;
}

type Branch = readonly Piece[];

/** A regex whose matches are used, as `replace` and `split` use them. */
export class MatchedRegex {
  /** The name of each capturing group, or `undefined` for one without. */
  readonly groups: (string | undefined)[] = [];
  readonly isGlobal: boolean;
  private readonly flags: string;
  private readonly branches: readonly Branch[];

  constructor(
    private readonly regex: RegExp,
    private readonly dialect: Dialect,
  ) {
    this.isGlobal = regex.global;
    this.flags = regex.flags.replace('g', '');
    this.branches = this.parse(tokensOf(regex.source, this.flags).reverse());
  }

  /** The pattern in the engine's syntax, in which just the groups with these numbers capture. */
  translate(captured: readonly number[], findsAll: boolean): string {
    if (findsAll && this.branches.some(mayBeEmpty)) this.refuse('finding every match where one may be empty');
    const write = (branches: readonly Branch[], isRepeated: boolean): string =>
      branches.map((branch) => branch.map((piece) => writePiece(piece, isRepeated)).join('')).join('|');
    const writePiece = ({ token, branches, number = -1, quantifier = '' }: Piece, isRepeated: boolean): string => {
      const count = quantifier && translateToken(quantifier, this.regex.source, this.flags, this.dialect);
      const ending = isLazy(quantifier) ? `${count}?` : count;
      if (branches === undefined) return translateToken(token, this.regex.source, this.flags, this.dialect) + ending;
      if (quantifier !== '' && branches.some(mayBeEmpty)) this.refuse('a repeated group that may be empty');
      // JavaScript forgets it at each repeat.
      if (isRepeated && captured.includes(number)) this.refuse('a group that is used inside a repeated one');
      const inside = write(branches, isRepeated || !/^(\?\??)?$/.test(quantifier));
      return `${captured.includes(number) ? '(' : '(?:'}${inside})${ending}`;
    };
    const pattern = write(this.branches, false);
    if (this.dialect.prefersLongestMatch) this.checkFirstIsLongest();
    return pattern;
  }

  private parse(pending: string[]): Branch[] {
    const branches: Piece[][] = [[]];
    for (let token = pending.pop(); token !== undefined && token !== ')'; token = pending.pop()) {
      const branch = branches.at(-1) as Piece[];
      if (token === '|') branches.push([]);
      else if (QUANTIFIER.test(token)) (branch.at(-1) as Piece).quantifier = token;
      else if (!token.startsWith('(')) branch.push({ token });
      else if (token === '(?') this.refuse('a lookahead or lookbehind');
      else {
        const number = token === '(?:' ? undefined : this.groups.push(/<(\w+)>/.exec(token)?.[1]);
        branch.push({ token, number, branches: this.parse(pending) });
      }
    }
    return branches;
  }

  /**
   * JavaScript takes the first match that it finds. In a row of characters with greedy counts that is also the longest,
   * and stays so among alternatives of which only one can match.
   */
  private checkFirstIsLongest(): void {
    const isRow = (branch: Branch): boolean =>
      branch.every(({ branches, quantifier }) => {
        if (branches === undefined) return !isLazy(quantifier ?? '');
        return quantifier === undefined && (branches.length === 1 ? branches.every(isRow) : haveOneWidth(branches));
      });
    const { branches } = this;
    const areApart = branches.every((a, index) => branches.slice(index + 1).every((b) => this.startApart(a, b)));
    if (branches.every(isRow) && (areApart || haveOneWidth(branches) || isAtEitherEnd(branches))) return;
    this.refuse('a lazy count, a repeated group, or alternatives that may overlap');
  }

  private startApart(a: Branch, b: Branch): boolean {
    const others = this.firstCharacters(b);
    const isApart = ([low, high]: Range) => others?.every(([from, to]) => high < from || to < low);
    return others !== undefined && this.firstCharacters(a)?.every(isApart) === true;
  }

  /** The characters that a match can start with, where that is plain to see. */
  private firstCharacters(branch: Branch): readonly Range[] | undefined {
    const first = branch.find((piece) => !isAnchor(piece));
    if (first === undefined || mayBeEmpty([first])) return undefined;
    if (first.branches === undefined) return codePointsOf(first.token, this.flags);
    const starts = first.branches.map((each) => this.firstCharacters(each));
    return starts.every((ranges) => ranges !== undefined) ? starts.flat() : undefined;
  }

  private refuse(construct: string): never {
    throw unsupported(`${construct} in the regex ${this.regex}`);
  }
}

function isAnchor({ token }: Piece): boolean {
  return token === '^' || token === '$';
}

function isLazy(quantifier: string): boolean {
  return quantifier.length > 1 && quantifier.endsWith('?');
}

function mayBeEmpty(branch: Branch): boolean {
  return branch.every(
    (piece) => isAnchor(piece) || /^([*?]|\{0+[,}])/.test(piece.quantifier ?? '') || piece.branches?.some(mayBeEmpty),
  );
}

function haveOneWidth(branches: readonly Branch[]): boolean {
  const isPlain = branches.flat().every((piece) => piece.quantifier === undefined && piece.branches === undefined);
  return isPlain && new Set(branches.map((branch) => branch.filter((piece) => !isAnchor(piece)).length)).size === 1;
}

/** `^x|x$`, as trimming has it. Where both match, the first takes as much as the second. */
function isAtEitherEnd([start, end, another]: readonly Branch[]): boolean {
  if (another !== undefined || start?.[0]?.token !== '^' || end?.at(-1)?.token !== '$') return false;
  return JSON.stringify(start.slice(1)) === JSON.stringify(end.slice(0, -1));
}
