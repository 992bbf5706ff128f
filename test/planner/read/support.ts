import { showTerm } from '../../../planner/explain/show-term.js';
import { readCallback } from '../../../planner/read/read-callback.js';

/** The reading of a source that must be readable. */
export function read(source) {
  const reading = readCallback(source);
  if (!reading.readable) throw new Error(`Could not read ${source}: ${reading.reason}`);
  return reading;
}

/** A term as JavaScript, with each opaque part replaced by the text that `showOpaque` gives. */
export function print(term, showOpaque = ({ construct }) => `<${construct}>`) {
  const replace = (_key, part) => (part?.kind === 'opaque' ? { kind: 'free', name: showOpaque(part) } : part);
  return showTerm(JSON.parse(JSON.stringify(term, replace)));
}
