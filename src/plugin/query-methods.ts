// A query's methods by the group that brings them, as in src/query/methods. Only types are imported from there, since a
// build would otherwise load all of Quern. A name that is not here keeps all the code.
import type { BasicMethod, MethodsOf, Needs } from '../query/completeness.js';
import type * as groups from '../query/methods/index.js';

type Groups = typeof groups;

interface Names<Step = string, Terminal = Step> {
  readonly steps?: readonly Step[];
  readonly terminals?: readonly Terminal[];
}

type NamesIn<Group> = Names<MethodsOf<Group, 'steps' | 'groupSteps'>, MethodsOf<Group, 'terminals'>>;

/** `pipe` is left out, since it hands the query to other code. */
const BASICS = {
  steps: ['filter', 'map', 'limit', 'skip', 'sorted', 'orderBy'],
  terminals: ['toArray', 'count', 'first', 'find', 'some', 'every', 'none'],
} satisfies Names<BasicMethod>;

const JOINS = ['join', 'leftJoin', 'fullJoin', 'groupJoin', 'semiJoin', 'antiJoin'] as const;

const GROUPS = {
  asOf: { steps: ['asOfJoin'] },
  concurrency: { steps: ['mapAsync', 'parallel', 'local'] },
  conditions: { steps: ['where'] },
  containers: { terminals: ['toSet', 'toMap'] },
  crossJoins: { steps: ['crossJoin'] },
  dataTable: { steps: ['search'], terminals: ['page'] },
  effects: { steps: ['peek'], terminals: ['forEach'] },
  fields: { steps: ['select', 'omit', 'rename', 'extend'] },
  firstLook: { terminals: ['describe', 'toText'] },
  flattening: { steps: ['flatMap'] },
  groups: { steps: ['groupBy', 'aggregate'] },
  inspection: { terminals: ['explain', 'plan', 'analyze'] },
  joins: { steps: JOINS },
  reshaping: { steps: ['unpivot', 'pivot', 'rollup'] },
  running: { steps: ['toAsync', 'options'] },
  sampling: { steps: ['sample'] },
  sequences: { steps: ['indexed', 'takeWhile', 'dropWhile', 'reversed', 'zip', 'chunk', 'sliding', 'scan', 'gather'] },
  sets: { steps: ['distinct', 'concat', 'union', 'intersect', 'except'] },
  sharing: { steps: ['cache'] },
  summaries: { terminals: ['reduce', 'collect', 'sum', 'average', 'min', 'max', 'minBy', 'maxBy', 'last'] },
  windows: { steps: ['window'] },
} satisfies { [Name in keyof Groups]: NamesIn<Groups[Name]> };

type Listed<Of> = Of extends unknown ? Extract<Of[keyof Of], readonly string[]>[number] : never;
type Method = BasicMethod | MethodsOf<Groups[keyof Groups], 'steps' | 'groupSteps' | 'terminals'>;

export type Check = Needs<
  'listed in this file',
  Exclude<Method, Listed<typeof BASICS | (typeof GROUPS)[keyof Groups]> | 'pipe'>
>;

/** The steps that take other queries as inputs. */
export const TAKES_INPUTS: readonly string[] = [
  ...JOINS,
  'crossJoin',
  'asOfJoin',
  'zip',
  'concat',
  'union',
  'intersect',
  'except',
];

export interface QueryMethod {
  /** There is none for a method that every query has. */
  readonly group: string | undefined;
  readonly isTerminal: boolean;
}

export const QUERY_METHODS = new Map([
  ...methodsOf(undefined, BASICS),
  ...Object.entries(GROUPS).flatMap(([group, names]) => methodsOf(group, names)),
]);

function methodsOf(group: string | undefined, { steps = [], terminals = [] }: Names): [string, QueryMethod][] {
  const entries = (names: readonly string[], isTerminal: boolean) =>
    names.map((name): [string, QueryMethod] => [name, { group, isTerminal }]);
  return [...entries(steps, false), ...entries(terminals, true)];
}
