// `node --import quern/register app.js` marks an application's files as Node loads them.
import Module, { register } from 'node:module';
import { markedForNode } from './node-hooks.js';

interface CommonJsModule {
  _compile(code: string, path: string, ...rest: unknown[]): unknown;
}

register('./node-hooks.js', import.meta.url);

// `require` passes those hooks by. Every loader for it, tsx's too, ends by calling this method with JavaScript.
const prototype = Module.prototype as unknown as CommonJsModule;
const compile = prototype._compile;
prototype._compile = function (code, path, ...rest) {
  return compile.call(this, markedForNode(code, path), path, ...rest);
};
