import { match } from 'ts-pattern';
import type { Impurity } from '../expr/impurity.js';
import type { Effect } from '../read/reading.js';
import { shorten, showName } from '../show-value.js';
import { oneLine, withoutToolNoise } from './show-source.js';

/** A piece of a callback's source, to quote in a sentence. */
export function showCode(text: string): string {
  return `\`${shorten(oneLine(withoutToolNoise(text)).replace(/ +/g, ' '), 40)}\``;
}

/** An impurity as a clause: "it assigns to an outer variable in `total += 1`". */
export function showImpurity(impurity: Impurity): string {
  return match(impurity)
    .with({ kind: 'effect' }, ({ effect }) => showEffect(effect))
    .with({ kind: 'unreadable' }, ({ reason }) => `its callback cannot be read, because ${reason}`)
    .with({ kind: 'marked' }, () => 'it is marked impure')
    .with({ kind: 'step' }, ({ step, inner }) => {
      return `${step} is meant for side effects${inner ? `, and ${showImpurity(inner)}` : ''}`;
    })
    .with({ kind: 'iterator' }, () => 'the planner cannot see the code of its iterator')
    .with({ kind: 'loop' }, () => 'a loop reads the query, and the planner cannot see its body')
    .with({ kind: 'wait' }, () => 'other code may run while the query waits')
    .exhaustive();
}

/** A chain of calls: "`isPaid`, which calls `statusOf`". */
export function showHelpers(names: readonly string[]): string {
  return names.map((name) => `\`${name}\``).join(', which calls ');
}

/** An effect as a clause. */
export function showEffect({ kind, text, method, inside }: Effect): string {
  const code = showCode(text);
  if (inside !== undefined) return `it calls ${showHelpers(inside.helpers)}, where ${showEffect(inside.effect)}`;
  const callee = method === undefined ? 'an unknown function' : `an unknown method, ${showName(method)},`;
  return match(kind)
    .with('calls', () => `it calls ${callee} in ${code}`)
    .with('matches', () => `it runs a regex that may have the g or y flag, and so keep state, in ${code}`)
    .with('assigns', () => `it assigns to an outer variable in ${code}`)
    .with('mutates', () => `it mutates an object in ${code}`)
    .with('throws', () => `it may throw on purpose, in ${code}`)
    .with('varies', () => `${code} returns a different value each time`)
    .with('prints', 'discards', () => `it calls ${code} for its side effect`)
    .with('waits', () => 'it is async')
    .with('construct', () => `it has ${code}, which the planner cannot analyse`)
    .exhaustive();
}
