import type { SortKey } from '../../../planner/expr/expr.js';

/**
 * For a step that keeps only the best rows: the text of a quick test that is true if a row surely loses, as most do.
 * `comparedBy` writes the comparison of its first key with the one to beat. The test is false for a row whose other keys
 * may have no order, so that the step itself sees that row and throws.
 */
export function losesOnFirstKey(
  { keys, keepsTies }: { readonly keys: readonly SortKey[]; readonly keepsTies?: boolean | undefined },
  values: readonly string[],
  comparedBy: (first: string, isWorse: string) => string,
): string {
  const [first, ...others] = values;
  if (first === undefined) return 'false';
  // With no other key to break a tie, the earlier row wins it.
  const losesTies = others.length === 0 && !keepsTies;
  const isWorse = (keys[0]?.descending ? '<' : '>') + (losesTies ? '=' : '');
  const areOrderable = others.map((key) => `(typeof ${key} === 'number' || typeof ${key} === 'string')`);
  return [comparedBy(first, isWorse), ...areOrderable].join(' && ');
}

/** The comparison for a threshold that is a number. */
export function withThreshold(threshold: string): (first: string, isWorse: string) => string {
  return (first, isWorse) => `typeof ${first} === 'number' && ${first} ${isWorse} ${threshold}`;
}
