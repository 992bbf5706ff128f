import { readOptions } from './arguments.js';
import { readImmediate } from './callbacks.js';
import { Part } from './part.js';

//@gatherer
export function gatherer(definition: unknown): unknown {
  const given = readOptions(definition, ['create', 'step', 'done', 'finish'], 'gatherer');
  const advance = readImmediate(given.step, 'gatherer', 'step');
  const [create, done, finish] = ['create', 'done', 'finish'].map((name) =>
    given[name] === undefined ? undefined : readImmediate(given[name], 'gatherer', name),
  );
  return new Part('gatherer', (params) => ({
    ...(create && { create: params.callback(create) }),
    advance: params.callback(advance),
    ...(done && { done: params.callback(done) }),
    ...(finish && { finish: params.callback(finish) }),
  }));
}
