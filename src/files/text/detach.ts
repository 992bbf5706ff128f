/** V8 copies a shorter slice of its own accord. */
const SHORTEST_SHARED_SLICE = 13;

/**
 * The same text, in memory of its own. A slice keeps alive the whole chunk that it was cut from, so a query that holds
 * one line or key from each chunk would otherwise hold the whole file.
 */
export function detach(text: string): string {
  return text.length < SHORTEST_SHARED_SLICE ? text : ` ${text}`.slice(1);
}
