// Things that a planner is tempted to take for granted. Each is planted in the real rules, and must be caught.
import { DEFAULT_BATCHES } from '../../planner/optimize.js';
import { withCallbacks } from '../../planner/plan/callbacks.js';
import { effectsOf } from '../../planner/plan/effects.js';
import { vouchFor } from '../../planner/plan/vouch.js';
import { foldPlan, withInput, withInputs } from '../../planner/plan/walk.js';
import { readCallback } from '../../planner/read/read-callback.js';
import { pushFilterBelowSort } from '../../planner/rules/push-filter-below-sort.js';
import { rule } from '../../planner/rules/rule.js';
import { KINDS } from './coverage.js';
import { INCONSISTENT } from './generate/comparators.js';
import type { Planted } from './planted-rules.js';

/**
 * The real rules, misled. They work on what `misread` makes of the written plan, which still calls the real closures.
 * They take its effects to be those of what `overlook` leaves of that.
 */
function misled({ misread = (plan) => plan, overlook = (plan) => plan }) {
  // One context serves a whole planning, and the first node that it is shown with is the root.
  const believedEffects = new WeakMap();
  const misreadRoot = {
    name: 'misread',
    apply(node, context) {
      if (believedEffects.has(context)) return node;
      const believed = misread(node);
      believedEffects.set(context, effectsOf(overlook(believed)));
      return believed;
    },
  };
  const believing = (real) => ({
    ...real,
    apply: (node, context) => real.apply(node, { ...context, effects: believedEffects.get(context) }),
  });
  return [[misreadRoot], ...DEFAULT_BATCHES.map((batch) => batch.map(believing))];
}

const changingNodes = (change) => (plan) => foldPlan(plan, (node, inputs) => change(withInputs(node, inputs)));

/** Gives each callback of a node the reading of another text. */
function withText(node, pattern: RegExp, replacement: string) {
  const misread = (callback) => ({ ...callback, reading: readCallback(callback.source.replace(pattern, replacement)) });
  return withInputs(withCallbacks({ ...node, inputs: [] }, misread), node.inputs);
}

const reading = (pattern: RegExp, replacement: string) => changingNodes((node) => withText(node, pattern, replacement));
const trusting = (pattern: RegExp) => (plan) => vouchFor(plan, ({ source }) => pattern.test(source));

/** Overlooks the effects of the steps with this name, by putting what `harmless` gives in their place. */
const ignoring = (step: string, harmless) => changingNodes((node) => (node.step === step ? harmless(node) : node));
const asCount = (terminal) => ({ ...terminal, collector: { name: 'count' } });
const asArray = ({ source }) => ({ op: 'source', step: 'from', kind: 'array', source, inputs: [] });

const hasComparator = (node) => node.op === 'sort' && node.keys.some((key) => key.comparator);

const filterCrossesComparator = rule('filter-crosses-comparator', ['filter'], (filter) => {
  const [sort] = filter.inputs;
  return hasComparator(sort) && filter.step === 'where' ? withInput(sort, withInput(filter, sort.inputs[0])) : filter;
});

/** A predicate that refuses a row unless it beats the last of the best `count` so far. */
function beatsCutoff(comparator, count: number) {
  let best = [];
  return (row) => {
    if (best.length === count && comparator(row, best.at(-1)) >= 0) return false;
    best = [...best, row].sort(comparator).slice(0, count);
    return true;
  };
}

const cutoffTopK = rule('cutoff-top-k', ['slice'], (slice, { derive }) => {
  const [sort] = slice.inputs;
  if (!slice.end || sort.step !== 'sorted' || !hasComparator(sort) || sort.inputs[0].step === 'cutoff') return slice;
  const fn = derive((args) => beatsCutoff(args[sort.keys[0].comparator.fn.param], args[slice.end.param]));
  const predicate = { kind: 'call', callback: { source: '(row) => beats(row)', fn } };
  return withInput(slice, withInput(sort, { op: 'filter', step: 'cutoff', predicate, inputs: sort.inputs }));
});

const skipCrossesRecheck = rule('skip-crosses-recheck', ['slice'], (slice) => {
  const [recheck] = slice.inputs;
  return recheck.op === 'recheck' ? withInput(recheck, withInput(slice, recheck.inputs[0])) : slice;
});

const CALM = { effects: false, hidden: false, faults: false, volatile: false };
const HIDDEN = { ...CALM, captures: true, hidden: true };
const FAULTS = { ...CALM, captures: true, faults: true };
const CHANGING_ROWS = { ...HIDDEN, effects: true, volatile: true };
const NEEDED_VALUE = /an accident whose value was needed/;

export const PLANTED_ASSUMPTIONS: Planted[] = [
  {
    name: 'an unknown call is taken to be pure',
    batches: misled({ misread: trusting(/\bpost\(/) }),
    sign: KINDS['a helper with a balance'],
    mood: HIDDEN,
  },
  {
    name: 'an unknown call is skipped because it happens to be pure',
    batches: misled({ misread: trusting(/\bwatch\(/) }),
    sign: /\bwatch\(/,
    mood: { ...CALM, captures: true },
  },
  {
    name: 'a helper is taken not to throw',
    batches: misled({ misread: trusting(/\bstrict\(/) }),
    sign: KINDS['a helper that throws'],
    mood: { ...HIDDEN, faults: true },
    complaint: /expected: throws Boom/,
  },
  {
    name: 'a throw is taken to be no effect',
    batches: misled({ misread: reading(/throw new Boom\('\w+'\);/, ';') }),
    sign: KINDS['a throw'],
    mood: FAULTS,
    complaint: /expected: throws Boom/,
  },
  {
    name: 'a standard call that throws is taken to be no effect',
    batches: misled({ misread: reading(/\b(JSON\.parse|BigInt)\(/g, 'Number(') }),
    sign: KINDS['a standard call that throws'],
    mood: FAULTS,
    complaint: /expected: throws (Syntax|Range)Error/,
  },
  {
    name: 'a harmless effect that shows vouches for the rest of its callback',
    // A regex's position stands for the assignment, since a variable may also be read by a row's getter.
    batches: misled({ overlook: reading(/ticks \+= bump\(/, 'pattern.test(ticks) + Math.max(') }),
    sign: KINDS['a harmless effect beside a hidden one'],
    mood: CHANGING_ROWS,
  },
  {
    name: 'a reducer is taken not to change rows',
    batches: misled({ overlook: ignoring('reduce', asCount) }),
    sign: /\.where\(.*\.reduce\(\((total|previous), r\) => \{/,
    mood: CHANGING_ROWS,
  },
  {
    name: 'forEach is taken not to change rows',
    batches: misled({ overlook: ignoring('forEach', (node) => (node.op === 'peek' ? node.inputs[0] : node)) }),
    sign: /\.where\(.*\.forEach\(\(r\)/,
    mood: CHANGING_ROWS,
  },
  {
    name: 'an unknown method of a field is taken to be pure',
    batches: misled({ misread: reading(/\.(take|audit)\(/g, '.valueOf(') }),
    sign: KINDS['an unknown method with an effect'],
    mood: { ...HIDDEN, volatile: true },
  },
  {
    name: 'an iterator is taken to change nothing',
    batches: misled({ overlook: changingNodes((node) => (node.kind === 'iterable' ? asArray(node) : node)) }),
    sign: /ticking\(.*ticks\) % 3/s,
    mood: HIDDEN,
  },
  {
    name: "a reader's onError is taken to change nothing",
    batches: misled({ overlook: changingNodes((node) => (node.kind === 'external' ? asArray(node) : node)) }),
    sign: /file\(.*\], \(\) => .*ticks\) % 3/s,
    mood: HIDDEN,
  },
  {
    name: 'a.b becomes a?.b',
    batches: misled({
      misread: changingNodes((node) => (node.op === 'map' ? withText(node, /\.o\./g, '.o?.') : node)),
    }),
    sign: KINDS['an unguarded nested read'],
    mood: FAULTS,
    complaint: NEEDED_VALUE,
  },
  {
    name: 'a skip counts a row on which a moved filter threw',
    batches: [[pushFilterBelowSort], [skipCrossesRecheck]],
    sign: /!== 1\)\.skip/,
    mood: FAULTS,
    complaint: NEEDED_VALUE,
  },
  {
    name: 'a filter crosses a comparator that contradicts itself',
    batches: [[filterCrossesComparator]],
    sign: new RegExp(`sorted\\(${INCONSISTENT.source}.*\\)\\.where`),
    mood: CALM,
  },
  {
    name: 'a top-k trusts its cutoff under a comparator that contradicts itself',
    batches: [[cutoffTopK]],
    sign: new RegExp(`sorted\\(${INCONSISTENT.source}.*\\)\\.limit`),
    mood: CALM,
  },
];
