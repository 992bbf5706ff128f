// A query's methods by the group that brings them, as in src/query/methods. A test holds the two together. They are not
// imported from there, since a build would then load all of Quern. A name that is not here keeps all the code.

interface Names {
  readonly steps?: string;
  readonly terminals?: string;
}

/** `pipe` is left out, since it hands the query to other code. */
const BASICS: Names = {
  steps: 'filter map limit skip sorted orderBy',
  terminals: 'toArray count first find some every none',
};

const JOINS = 'join leftJoin fullJoin groupJoin semiJoin antiJoin';

const GROUPS: Readonly<Record<string, Names>> = {
  asOf: { steps: 'asOfJoin' },
  concurrency: { steps: 'mapAsync parallel local' },
  conditions: { steps: 'where' },
  containers: { terminals: 'toSet toMap' },
  crossJoins: { steps: 'crossJoin' },
  dataTable: { steps: 'search', terminals: 'page' },
  effects: { steps: 'peek', terminals: 'forEach' },
  fields: { steps: 'select omit rename extend' },
  firstLook: { terminals: 'describe toText' },
  flattening: { steps: 'flatMap' },
  groups: { steps: 'groupBy aggregate' },
  inspection: { terminals: 'explain plan analyze' },
  joins: { steps: JOINS },
  reshaping: { steps: 'unpivot pivot rollup' },
  running: { steps: 'toAsync options' },
  sampling: { steps: 'sample' },
  sequences: { steps: 'indexed takeWhile dropWhile reversed zip chunk sliding scan gather' },
  sets: { steps: 'distinct concat union intersect except' },
  sharing: { steps: 'cache' },
  summaries: { terminals: 'reduce collect sum average min max minBy maxBy last' },
  windows: { steps: 'window' },
};

/** The steps that take other queries as inputs. */
export const TAKES_INPUTS: readonly string[] = `${JOINS} crossJoin asOfJoin zip concat union intersect except`.split(
  ' ',
);

export interface QueryMethod {
  /** There is none for a method that every query has. */
  readonly group: string | undefined;
  readonly isTerminal: boolean;
}

export const QUERY_METHODS = new Map([
  ...methodsOf(undefined, BASICS),
  ...Object.entries(GROUPS).flatMap(([group, names]) => methodsOf(group, names)),
]);

function methodsOf(group: string | undefined, { steps, terminals }: Names): [string, QueryMethod][] {
  const entries = (names: string | undefined, isTerminal: boolean) =>
    (names?.split(' ') ?? []).map((name): [string, QueryMethod] => [name, { group, isTerminal }]);
  return [...entries(steps, false), ...entries(terminals, true)];
}
