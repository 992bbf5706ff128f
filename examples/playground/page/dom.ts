/** What an element can hold. `false` and `undefined` are left out. */
export type Child = Node | string | false | undefined;

/** Makes an element. Strings become text nodes, and the page builds nothing from HTML, so data is always shown as text. */
export function element(tag: string, className: string, ...children: Child[]): HTMLElement {
  const made = document.createElement(tag);
  if (className !== '') made.className = className;
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

/** An element of index.html. */
export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  const found = document.getElementById(id);
  if (found === null) throw new Error(`The page has no #${id}.`);
  return found as Found;
}

/** A number of things. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
