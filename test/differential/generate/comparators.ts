// Comparators, among them the ones that people write and that contradict themselves. Their calls are never traced.
import { lambda } from './callbacks.js';
import { numberBody, tame } from './expressions.js';
import { access, readable } from './places.js';
import { type Context, INFINITY, is } from './shapes.js';

/** Only a comparator that subtracts has these parameters. */
export const SUBTRACTING = '(left, right) =>';
/** Only a comparator that contradicts itself has these parameters. */
export const INCONSISTENT = /\(former, latter\) =>/;

/** Only a difference's source tells an infinite key from a missing one, so a query that reads none may sort these otherwise. */
export const maySubtractInfinities = (text: string) => text.includes(SUBTRACTING) && text.includes(INFINITY);

function consistent(context: Context): string {
  const score = lambda({ ...tame(context), mood: { ...tame(context).mood, captures: false } }, numberBody).text;
  const plain = score.startsWith('bind') ? '(r) => (r ? 1 : 0)' : score;
  return `(x, y) => { const score = ${plain}; const i = score(x) || 0; const j = score(y) || 0; return i < j ? -1 : i > j ? 1 : 0; }`;
}

export function comparator(context: Context): string {
  const { dice, mood } = context;
  const place = readable(context, is('number'));
  const of = (row: string) => access(row, place, 0, false);
  const inconsistent = () => {
    const [former, latter] = [of('former'), of('latter')];
    return dice.choose(
      [2, () => `${former} ${dice.pick(['>', '<'])} ${latter} ? 1 : -1`],
      [1, () => `${former} >= ${latter} ? 1 : 0`],
      // Rock, paper, scissors.
      [3, () => `((${former} - ${latter} + 7) % 3) - 1`],
      // Near values tie, though the values on either side of them do not.
      [3, () => `(Math.abs(${former} - ${latter}) < 2 ? 0 : ${former} - ${latter})`],
    );
  };
  const byHelper = '(x, y) => weigh(x) - weigh(y)';
  return dice.choose(
    [3, () => consistent(context)],
    [place && 4, () => `${SUBTRACTING} ${dice.shuffled([of('left'), of('right')]).join(' - ')}`],
    [place && 8, () => `(former, latter) => ${inconsistent()}`],
    [mood.captures && 1, () => dice.pick([byHelper, `pure(${byHelper})`])],
    [mood.captures && 1, () => 'pure((former, latter) => (weigh(former) > weigh(latter) ? 1 : -1))'],
    // These see the effects of the steps before the sort, if they are called too early.
    [mood.effects && 1, () => '(x, y) => ((weigh(x) + ticks) % 3) - ((weigh(y) + ticks) % 3)'],
    [mood.hidden && 1, () => '(x, y) => plusTicks(weigh(x)) - plusTicks(weigh(y))'],
  );
}
