import { readOptions } from '../arguments.js';
import { readImmediate, readUnbound } from '../callbacks.js';
import { Part } from '../part.js';
import { readInitial } from './read.js';

//@reducing
export function reducing(reducer: unknown, ...initial: unknown[]): unknown {
  const reduce = readUnbound(reducer, 'reducing', 'the reducer');
  const describeInitial = initial.length === 0 ? undefined : readInitial(initial[0], 'reducing');
  return new Part('collector', (params) => ({
    name: 'reducing',
    reducer: params.callback(reduce),
    ...(describeInitial && { initial: describeInitial(params) }),
  }));
}

//@collector
export function collector(definition: unknown): unknown {
  const given = readOptions(definition, ['create', 'add', 'merge', 'finish'], 'collector');
  const create = readImmediate(given.create, 'collector', 'create');
  const add = readImmediate(given.add, 'collector', 'add');
  const merge = given.merge === undefined ? undefined : readImmediate(given.merge, 'collector', 'merge');
  const finish = given.finish === undefined ? undefined : readUnbound(given.finish, 'collector', 'finish');
  return new Part('collector', (params) => ({
    name: 'collector',
    create: params.callback(create),
    add: params.callback(add),
    ...(merge && { merge: params.callback(merge) }),
    ...(finish && { finish: params.callback(finish) }),
  }));
}
