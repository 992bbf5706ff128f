import type { Blocked, Rewrite } from 'quern';
import type { Plans } from '../../protocol.js';
import { type Child, element } from '../dom.js';

/** Lists what the planner changed, and then what it could not. */
export function drawNotes({ rewrites, blocked, areIdentical }: Plans): HTMLElement {
  if (rewrites.length + blocked.length === 0) {
    return element('p', 'empty', areIdentical ? 'Nothing to change: it runs as written.' : 'No step was rewritten.');
  }
  return element('ol', 'notes', ...rewrites.map(drawRewrite), ...blocked.map(drawBlocked));
}

function drawRewrite({ rule, description }: Rewrite): HTMLElement {
  return element('li', 'rewrite', element('p', '', ...withCode(description)), element('span', 'rule', rule));
}

function drawBlocked({ rule, step, reason, fix }: Blocked): HTMLElement {
  const explanation = element(
    'dl',
    '',
    element('dt', '', 'Blocked'),
    element('dd', '', element('code', '', step)),
    element('dt', '', 'Why'),
    element('dd', 'reason', ...withCode(reason)),
    element('dt', '', 'Fix'),
    element('dd', 'fix', ...withCode(fix)),
  );
  return element('li', 'blocked', explanation, element('span', 'rule', rule));
}

/** Sets the calls and the `quoted` code of a sentence in the type of code. */
export function withCode(sentence: string): Child[] {
  const pieces: Child[] = [];
  const opening = /`([^`]+)`|\b\w+\(/g;
  let end = 0;
  for (let match = opening.exec(sentence); match; match = opening.exec(sentence)) {
    const [, quoted] = match;
    if (quoted === undefined) opening.lastIndex = endOfCall(sentence, opening.lastIndex);
    const code = quoted ?? sentence.slice(match.index, opening.lastIndex);
    pieces.push(sentence.slice(end, match.index), element('code', '', code));
    end = opening.lastIndex;
  }
  return [...pieces, sentence.slice(end)];
}

/** Just past the bracket that closes a call whose arguments begin at `start`, or `start` if none does. */
function endOfCall(text: string, start: number): number {
  let depth = 1;
  for (let position = start; position < text.length; position++) {
    if (text[position] === '(') depth++;
    if (text[position] === ')' && --depth === 0) return position + 1;
  }
  return start;
}
