// The text that reads a place in a row.
import { type Context, isWord, type Place, pickPlace } from './shapes.js';

/** Follows the path from its step number `from`. With `careless`, it throws where something on the way is missing. */
export function access(base: string, { path, risks }: Place, from: number, careless: boolean): string {
  let text = base;
  for (let at = from; at < path.length; at++) {
    const guard = risks[at] && !careless ? '?.' : '';
    text += isWord(path[at]) ? `${guard || '.'}${path[at]}` : `${guard}['${path[at]}']`;
  }
  return text;
}

/** JavaScript finds such a name on the prototype where the field is absent, and then the shape would be wrong. */
export const isInherited = (place: Place) => place.path.some((name) => name in Object.prototype);

export function readable(context: Context, test): Place | undefined {
  const place = pickPlace(context, test);
  return place && !isInherited(place) ? place : undefined;
}
