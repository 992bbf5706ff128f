/** A list takes no further item once it is this long. */
const BUDGET = 80;

/** Joins as many items as fit a line, and counts the rest without showing them. */
export function showList<Item>(
  items: readonly Item[],
  show: (item: Item, position: number) => string,
  separator = ', ',
): string {
  let text = '';
  for (const [position, item] of items.entries()) {
    if (text.length > BUDGET) return `${text}${separator}… ${showCount(items.length - position)} more`;
    text += (position === 0 ? '' : separator) + show(item, position);
  }
  return text;
}

/** Joins the parts that are there. */
export function showParts(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(', ');
}

/** A whole number with its thousands set apart, the same in every locale. */
export function showCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

const MAX_NAMED = 6;

/** A list for a sentence, of which only the first few are named. */
export function showInWords<Item>(items: readonly Item[], show: (item: Item) => string): string {
  const words = items.slice(0, MAX_NAMED).map((item) => show(item));
  if (items.length > MAX_NAMED) words.push(`${items.length - MAX_NAMED} more`);
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} and ${words.at(-1)}`;
}
