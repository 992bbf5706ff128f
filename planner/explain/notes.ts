import { showCount } from './show-list.js';

/** A note that was made one or more times in the same words. */
export interface Repeated<Note> {
  readonly note: Note;
  /** `' (3 times)'`, or empty for once. */
  readonly times: string;
}

const MAX_NOTES = 20;

/** Makes a list of rewrites, or of blocked ones, short enough to read: repeats are counted, and so is the overflow. */
export function summarise<Note extends { readonly rule: string }>(
  notes: readonly Note[],
): { shown: Repeated<Note>[]; overflow: string[] } {
  const groups = tally(notes, (note) => JSON.stringify(note));
  const shown = groups.slice(0, MAX_NOTES).map(({ first, count }) => ({
    note: first,
    times: count === 1 ? '' : ` (${showCount(count)} times)`,
  }));
  if (groups.length <= MAX_NOTES) return { shown, overflow: [] };

  const byRule = new Map<string, number>();
  for (const { first, count } of groups.slice(MAX_NOTES)) byRule.set(first.rule, (byRule.get(first.rule) ?? 0) + count);
  const counts = [...byRule].map(([rule, count]) => `${showCount(count)} more by ${rule}`);
  return { shown, overflow: [`… and ${counts.join(', ')}. plan() lists them all.`] };
}

function tally<Item>(items: readonly Item[], keyOf: (item: Item) => string): { first: Item; count: number }[] {
  const groups = new Map<string, { first: Item; count: number }>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key) ?? { first: item, count: 0 };
    group.count++;
    groups.set(key, group);
  }
  return [...groups.values()];
}
