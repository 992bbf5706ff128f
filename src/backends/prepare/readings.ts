import type { Callback, CallbackText } from '../../../planner/expr/expr.js';
import { linked } from '../../../planner/expr/link.js';
import { type Args, argument } from '../../../planner/expr/param.js';
import type { Optimized } from '../../../planner/optimize.js';
import { withCallbacks } from '../../../planner/plan/callbacks.js';
import { effectsOf } from '../../../planner/plan/effects.js';
import type { PlanNode } from '../../../planner/plan/node.js';
import { isUnseen, type Reader, type Reading } from '../../../planner/read/reading.js';
import { CalleeSearch, type Trust } from '../../closures/callees.js';
import { Closure } from '../../closures/closure.js';
import { parseSite, readSitesWith } from '../../closures/site.js';

/** A plan whose callbacks have their readings. These hold for any run whose arguments give the guards' answers. */
export interface ReadPlan {
  readonly plan: PlanNode;
  readonly guards: Optimized['guards'];
}

const USES_THIS: Reading = { readable: false, reason: 'it uses `this`' };

/**
 * Gives each callback the plugin's reading, linked with the helpers that it calls now, or else the reader's.
 * @param travelling The steps that go to an engine. They need their helpers even if an effect of the query could put
 *   another function in a name halfway, so `refuseChangingCaptures` looks closer at that.
 */
export function withReadings(
  written: PlanNode,
  args: Args,
  read: Reader | undefined,
  travelling?: ReadonlySet<PlanNode>,
): ReadPlan {
  readSitesWith(read);
  const guards: Optimized['guards'][number][] = [];
  let followedNonConstant = false;

  const withReading = (callback: CallbackText, trust: Trust) => {
    const { site, ...text } = callback;
    const known = site === undefined ? undefined : parseSite(site);
    if (known === undefined) return read ? { ...text, reading: read(text.source) } : text;
    // A source keeps its own callbacks, so the run has no function to look into.
    const reading = 'fn' in callback ? known.waryReading : known.reading;
    if (!reading.readable || reading.hasOwnThis) return { ...text, reading: reading.readable ? USES_THIS : reading };
    if (!('fn' in callback)) return { ...text, reading };
    if (!reading.effects.some((effect) => effect.path && isUnseen(effect))) {
      return { ...text, reading, hasClosure: true as const };
    }

    const search = searchIn(callback as Callback, args, trust);
    followedNonConstant ||= search.followedNonConstant;
    if (trust === 'everything') guards.push(guardOf(callback as Callback, search.key));
    return { ...text, reading: linked(reading, search.callees), hasClosure: true as const };
  };

  const plan = withCallbacks(written, (callback) => withReading(callback, 'everything'));
  if (!followedNonConstant || effectsOf(plan).changes === 'nothing') return { plan, guards };
  const amidEffects = (node: PlanNode): Trust => (travelling?.has(node) ? 'all but variables' : 'only constants');
  return { plan: withCallbacks(written, (callback, node) => withReading(callback, amidEffects(node))), guards };
}

function searchIn({ fn }: Callback, args: Args, trust: Trust): CalleeSearch {
  return new CalleeSearch(Closure.of(argument(fn, args)) as Closure, trust);
}

/** It is made here so that a cached plan does not keep the first run's arguments alive. */
function guardOf(callback: Callback, answer: string): Optimized['guards'][number] {
  return { question: (args) => searchIn(callback, args, 'everything').key, answer };
}
