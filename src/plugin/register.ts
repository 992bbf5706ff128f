// `node --import quern/register app.js` marks an application's files as Node loads them.
import Module, { type LoadFnOutput } from 'node:module';
import { markedForNode, withMarks } from './node-hooks.js';

interface CommonJsModule {
  _compile(code: string, path: string, ...rest: unknown[]): unknown;
}

type Load = (url: string, context: unknown) => LoadFnOutput;
type RegisterHooks = (hooks: { load(url: string, context: unknown, nextLoad: Load): LoadFnOutput }) => void;

/** By major version, the release from which hooks on this thread work together with a loader on the other. */
const FIRST_SOUND_RELEASE: Record<number, string> = { 22: '22.22.3', 24: '24.11.1', 25: '25.1.0' };

function hasSoundHooks(version: string): boolean {
  const major = Number.parseInt(version, 10);
  const first = FIRST_SOUND_RELEASE[major];
  return first === undefined ? major > 25 : version.localeCompare(first, 'en', { numeric: true }) >= 0;
}

if (hasSoundHooks(process.versions.node)) {
  const { registerHooks } = Module as unknown as { registerHooks: RegisterHooks };
  registerHooks({ load: (url, context, nextLoad) => withMarks(url, nextLoad(url, context)) });
} else {
  Module.register('./node-hooks.js', import.meta.url);
}

// `require` may pass those hooks by. Every loader for it, tsx's too, ends by calling this method with JavaScript.
const prototype = Module.prototype as unknown as CommonJsModule;
const compile = prototype._compile;
prototype._compile = function (code, path, ...rest) {
  return compile.call(this, markedForNode(code, path), path, ...rest);
};
