// A program as the plugin leaves it. Some helpers are written out beside it, so that the planner can follow them.
import { markText } from '../plugin/mark-text.js';

/** Each does what its namesake in the world does. None makes an unknown call, so its own text decides its verdict. */
const HELPERS_IN_SIGHT = `
  const same = (value) => value;
  const limits = { two: 2, same };
  const bump = (object, name) => object[name]++;
  const plusTicks = (number) => (number + ticks) % 3;
  let previous = null;
  function bumpPrevious(object, name) {
    if (previous) bump(previous.object, previous.name);
    previous = { object, name };
    return same(object)[name];
  }
  const isRefused = (value) => value === null || value === undefined || value === 2;
  function strict(value) {
    if (isRefused(value)) throw new Boom(\`refused \${value}\`);
    return value;
  }
`;

export function markedText(body: string): string {
  const file = markText(`function program() { ${HELPERS_IN_SIGHT} ${body} }`);
  return `${file}\nreturn program.call(this);`;
}
