// Reading a function is most of the plugin's work, and the reading is most of a mark's weight. The run time can read the
// source by itself unless it is quern/lite's. So where a bundler shows the plugin its output, marks start without
// readings, and get them at the end if the bundle turns out to need them.
import MagicString from 'magic-string';
import type { Node } from 'oxc-parser';
import { readHelper } from '../../planner/read/read-callback.js';
import type { Site } from '../closures/site.js';
import type { Description } from './sites.js';
import { parseFile } from './syntax.js';

/** The key that tells a site without a reading from an application's own JSON. */
const UNREAD = '$quernUnread';

/** A site as a string in JavaScript. */
export function siteLiteral({ site, reading }: Description, putsOffReading: boolean): string {
  const isPutOff = putsOffReading && site.reading === undefined;
  return stringLiteral(JSON.stringify(isPutOff ? { ...site, [UNREAD]: 1 } : { ...site, reading: reading() }));
}

/** A chunk of a bundle with a reading in each site. There is none if the chunk is to stay as it is. */
export function withReadingsInSites(chunk: string, needsThem: () => boolean): MagicString | undefined {
  const file = chunk.includes(UNREAD) && needsThem() ? parseFile(chunk, 'jsx') : undefined;
  if (file === undefined) return undefined;
  const output = new MagicString(chunk);
  for (const node of file.nodes) {
    const site = unreadSiteAt(node);
    if (site === undefined) continue;
    const text = JSON.stringify({ ...site, [UNREAD]: undefined, reading: readHelper(site.source) });
    output.update(node.start, node.end, stringLiteral(text));
  }
  return output;
}

function unreadSiteAt(node: Node): Site | undefined {
  const isPlainTemplate = node.type === 'TemplateLiteral' && node.expressions.length === 0;
  const text = isPlainTemplate ? node.quasis[0]?.value.cooked : node.type === 'Literal' && node.value;
  if (typeof text !== 'string' || !text.startsWith('{"source":') || !text.endsWith(`"${UNREAD}":1}`)) return undefined;
  try {
    return JSON.parse(text);
  } catch {
    // Another tool has replaced text in it. The run time ignores such a mark.
    return undefined;
  }
}

const ESCAPES: Record<string, string> = {
  '\\': '\\\\',
  "'": "\\'",
  '\n': '\\n',
  '\r': '\\r',
  '\u2028': '\\u2028',
  '\u2029': '\\u2029',
};

/** In single quotes, since JSON is full of double ones. */
export function stringLiteral(text: string): string {
  const escaped = text.replace(
    /[\\'\n\r\u2028\u2029]|\p{Surrogate}/gu,
    (found) => ESCAPES[found] ?? JSON.stringify(found).slice(1, -1),
  );
  return `'${escaped}'`;
}
