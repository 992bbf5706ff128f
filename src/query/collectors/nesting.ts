import type { NestingCollectorName } from '../../../planner/plan/collector-spec.js';
import { type CheckedSelector, readKey, readPredicate, readSelector, readUnbound } from '../callbacks.js';
import { Part } from '../part.js';
import { toArray } from './containers.js';
import { readCollector, readCollectors } from './read.js';

//@groupingBy
export function groupingBy(key: unknown, downstream: unknown = toArray()): unknown {
  return nesting('groupingBy', readKey(key, 'groupingBy'), downstream);
}

//@partitioningBy
export function partitioningBy(predicate: unknown, downstream: unknown = toArray()): unknown {
  return nesting('partitioningBy', readPredicate(predicate, 'partitioningBy'), downstream);
}

//@mapping
export function mapping(selector: unknown, downstream: unknown): unknown {
  return nesting('mapping', readSelector(selector, 'mapping'), downstream);
}

//@flatMapping
export function flatMapping(selector: unknown, downstream: unknown): unknown {
  return nesting('flatMapping', readKey(selector, 'flatMapping', 'the selector'), downstream);
}

//@filtering
export function filtering(predicate: unknown, downstream: unknown): unknown {
  return nesting('filtering', readPredicate(predicate, 'filtering'), downstream);
}

//@andThen
export function andThen(collector: unknown, finish: unknown): unknown {
  const describe = readCollector(collector, 'andThen');
  const checked = readUnbound(finish, 'andThen', 'the finishing function');
  return new Part('collector', (params) => ({
    name: 'andThen',
    downstream: describe(params),
    finish: params.callback(checked),
  }));
}

//@combine
export function combine(collectors: unknown): unknown {
  const describe = readCollectors(collectors, 'combine');
  return new Part('collector', (params) => ({ name: 'combine', parts: describe(params) }));
}

function nesting(name: NestingCollectorName, by: CheckedSelector, downstream: unknown): Part<'collector'> {
  const describe = readCollector(downstream, name, 'the downstream collector');
  return new Part('collector', (params) => ({ name, by: params.expr(by), downstream: describe(params) }));
}
