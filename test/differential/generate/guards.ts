import { pathText, predicate } from './callbacks.js';
import { orderKeys } from './conditions.js';
import { tame } from './expressions.js';
import { access, isInherited } from './places.js';
import { type Context, isScalar, placesIn } from './shapes.js';

/** A filter that throws on a missing value, behind a step that keeps such values from it. */
export function guardedFilter(context: Context): string {
  const { dice, mood } = context;
  const risky = placesIn(context.shape).filter((place) => place.unsure && place.path.length > 0 && !isInherited(place));
  if (risky.length === 0) return `.filter(${predicate(context)})`;
  const place = dice.pick(risky);
  const [careful, careless] = [access('r', place, 0, false), access('r', place, 0, true)];
  const use = dice.pick([
    `${careless}.length !== 1`,
    `${careless}.valueOf() !== 1`,
    `${careless}.length !== ${mood.captures ? 'two' : 2}`,
  ]);
  const between = dice.chance(30) ? dice.pick(['.reversed()', `.orderBy(${orderKeys(tame(context))})`]) : '';
  const guarded = (guard: string) => `${guard}${between}.filter((r) => ${use})`;
  const path = pathText(place);
  return dice.choose(
    [2, () => guarded(`.where(${path}, '!=', null)`)],
    [2, () => guarded(`.filter((r) => ${careful} != null)`)],
    // A guard that reads the whole row cannot move, so the other filter is tempted to overtake it.
    [3, () => guarded(`.filter((r) => [r].every((r) => ${careful} != null))`)],
    [1, () => `.filter((r) => [r].every((r) => ${careful} != null) && ${use})`],
    [
      isScalar(place.shape) && 4,
      () => guarded(`.semiJoin([0, 1, 2, 3, 'a', 'b', true], { on: [${path}, (key) => key] })`),
    ],
    // Missing values sort last, and the limit may stop before them.
    [isScalar(place.shape) && 2, () => `.orderBy(${path}).filter((r) => ${use}).limit(1)`],
  );
}
