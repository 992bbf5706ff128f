import type { NodeOf, SourceKind } from '../../../planner/plan/node.js';
import { closeQuietly, END, WAIT } from '../../feeds/feed.js';
import { openIterable } from '../../feeds/sources.js';
import { type Code, quote } from './code.js';
import type { Consumer } from './rows.js';

/** Writes a check of the abort signals, in a run that has any. */
export function checkAborted(code: Code): void {
  if (code.sample.checkAborted) code.line('run.checkAborted();');
}

/** Writes what comes before each pull: a turn of the event loop if one is due, and a check of the abort signals. */
function beforePull(code: Code): void {
  if (code.sample.turns) {
    const turns = code.perRun('turns', 'run.turns');
    code.line(`if (${turns}.isDue()) await ${turns}.take();`);
  }
  checkAborted(code);
}

/** Writes a loop. Like the interpreter, it looks for an abort before each pull, which its head may make. */
export function loop(code: Code, head: string, writeBody: () => void): void {
  beforePull(code);
  code.block(head, () => {
    writeBody();
    beforePull(code);
  });
}

/** Writes a loop over the positions from `start` for as long as they are below all of `ends`. */
export function loopOverPositions(
  code: Code,
  start: string,
  ends: readonly string[],
  writeBody: (position: string) => void,
): void {
  const position = code.name('position');
  const condition = ends.map((end) => `${position} < ${end}`).join(' && ');
  loop(code, `for (let ${position} = ${start}; ${condition}; ${position}++)`, () => writeBody(position));
}

/** Writes a loop over the rows in an array, from the position `start` on. */
export function loopOverArray(code: Code, rows: string, consume: Consumer, start = '0'): void {
  loopOverPositions(code, start, [`${rows}.length`], (position) => {
    consume({ variable: code.value('row', `${rows}[${position}]`) });
  });
}

/** Writes a loop over a synchronous iterable. */
export function loopOverIterable(code: Code, iterable: string, consume: Consumer): void {
  const variable = code.name('row');
  loop(code, `for (const ${variable} of ${iterable})`, () => consume({ variable }));
}

/** Writes a loop over a feed, which waits where the feed does and closes it on every exit. */
export function loopOverFeed(code: Code, opening: string, consume: Consumer): void {
  const feed = code.value('feed', opening);
  closing(code, feed, () => {
    loop(code, 'for (;;)', () => {
      const variable = code.variable('row', `${feed}.next()`);
      if (code.sample.isAsync) writeWait(code, feed, variable);
      code.line(`if (${variable} === ${code.constant(END)}) break;`);
      consume({ variable });
    });
  });
}

function writeWait(code: Code, feed: string, outcome: string): void {
  code.block(`while (${outcome} === ${code.constant(WAIT)})`, () => {
    code.line(`try { ${outcome} = await run.race(${feed}.pending); }`);
    code.line(`catch (error) { run.noteRejection(${feed}); throw error; }`);
    code.line(`${outcome} = ${feed}.resume(${outcome});`);
  });
}

/** Writes code after which something with a `close` method is closed, however that code ends. */
export function closing(code: Code, resource: string, writeBody: () => void): void {
  const { isAsync } = code.sample;
  code.block('try', writeBody);
  code.block('catch (error)', () => {
    code.line(isAsync ? `await run.closeAfterError(${resource});` : `${code.call(closeQuietly, resource)};`);
    code.line('throw error;');
  });
  code.block('finally', () => {
    const pending = code.value('closing', `${resource}.close()`);
    if (isAsync) code.line(`if (${pending} !== undefined) await run.race(${pending});`);
  });
}

/** The loops over the kinds of source that not every bundle has. Whatever makes one provides it. */
export const sourceLoops: { [Kind in SourceKind]?: (code: Code, node: NodeOf<'source'>, consume: Consumer) => void } =
  {};

/** Writes the loop over a source. */
export function loopOverSource(code: Code, node: NodeOf<'source' | 'range'>, consume: Consumer): void {
  const start = node.bounds?.start ? code.argument(node.bounds.start) : '0';
  const ends = node.bounds?.end ? [code.argument(node.bounds.end)] : [];

  if (node.op === 'range') {
    const [first, count, stride] = [node.start, node.count, node.stride].map((param) => code.argument(param));
    const end = code.value('end', `Math.min(${[count, ...ends].join(', ')})`);
    if (node.counts) {
      loopOverPositions(code, `${first} + ${start}`, [code.value('end', `${first} + ${end}`)], (number) => {
        consume({ variable: number });
      });
    } else {
      loopOverPositions(code, start, [end], (position) => {
        consume({ variable: code.value('row', `${first} + ${position} * ${stride}`) });
      });
    }
  } else if (node.kind === 'array') {
    const rows = code.argument(node.source);
    loopOverPositions(code, start, [`${rows}.length`, ...ends], (position) => {
      consume({ variable: code.value('row', `${rows}[${position}]`) });
    });
  } else if (node.kind in sourceLoops) {
    sourceLoops[node.kind]?.(code, node, consume);
  } else if (node.kind === 'iterable' || (node.kind === 'function' && !code.sample.isAsync)) {
    loopOverIterable(code, code.call(openIterable, code.argument(node.source), quote(node.step)), consume);
  } else {
    loopOverFeed(code, `run.startFeed(${code.constant(node)})`, consume);
  }
}
