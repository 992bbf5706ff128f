import type { Effect } from '../../../../planner/read/reading.js';

/** What is known of the objects that some code could change. */
export interface Surrounding {
  /** The parameters that are a fold's own state, which it may change. */
  readonly state: readonly number[];
  /** Whether objects travel with the code, so that it could change its copy of one. */
  readonly hasCapturedObjects: boolean;
  /** `pattern.test(text)` changes its regex only if that has the `g` or `y` flag. */
  hasOnlyStatelessRegexes(): boolean;
  /** What `text.replace(pattern, …)` and `text.match(pattern)` give depends on earlier calls only with the `y` flag. */
  hasStickyRegex?(): boolean;
}

/**
 * Whether running on a worker would lose an effect, or change its outcome. An error comes back in its place. A call that
 * cannot be seen is harmless too: each captured function is checked, and rows are plain data, so any other is standard.
 */
export function showsOutside(effect: Effect, around: Surrounding): boolean {
  switch (effect.kind) {
    case 'assigns':
    case 'varies':
    case 'prints':
    case 'construct':
      return true;
    case 'throws':
    case 'waits':
    case 'discards':
      return false;
    case 'matches':
      if (effect.mayBeText) return around.hasStickyRegex?.() === true;
      return changesGivenObject(effect, around) && !around.hasOnlyStatelessRegexes();
    case 'mutates':
      return effect.path !== undefined || changesGivenObject(effect, around);
    case 'calls':
      return changesGivenObject(effect, around);
  }
}

function changesGivenObject({ targets = [], isLikelyOwn }: Effect, around: Surrounding): boolean {
  if (around.hasCapturedObjects && targets.includes('outer')) return true;
  const parameters = targets.filter((target) => target !== 'outer');
  return !isLikelyOwn && parameters.length > 0 && !parameters.some((parameter) => around.state.includes(parameter));
}
