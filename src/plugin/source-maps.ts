import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import remapping from '@jridgewell/remapping';
import type MagicString from 'magic-string';
import type { SourceMap } from 'magic-string';

const MAP_COMMENT = /^\/\/[#@] sourceMappingURL=(\S+)\s*$/gm;

/** From the marked code back to the code that the plugin was given. */
export function sourceMapOf(marked: MagicString, source: string): SourceMap {
  return marked.generateMap({ source, hires: 'boundary', includeContent: true });
}

/** The marked code with its map in a comment. If the file was compiled, the map leads on to the compiler's source. */
export function withSourceMap(marked: MagicString, path: string, source: string): string {
  const comment = [...marked.original.matchAll(MAP_COMMENT)].at(-1);
  const earlier = comment && loadMap(comment[1] as string, path);
  if (comment) marked.remove(comment.index, comment.index + comment[0].length);
  const own = sourceMapOf(marked, source).toString();
  const map = earlier === undefined ? own : remapping([own, earlier], () => null).toString();
  return `${marked}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}\n`;
}

function loadMap(address: string, path: string): string | undefined {
  try {
    const inline = /^data:[^,]*?(;base64)?,(.*)/.exec(address);
    const text = inline
      ? decode(inline[2] as string, inline[1])
      : readFileSync(new URL(address, pathToFileURL(path)), 'utf8');
    const map = JSON.parse(text);
    // Its sources are relative to itself, and the new map is in the file.
    const folder = inline ? '' : address.replace(/[^/]*$/, '');
    return typeof map.mappings === 'string'
      ? JSON.stringify({ ...map, sourceRoot: map.sourceRoot || folder })
      : undefined;
  } catch {
    return undefined;
  }
}

function decode(data: string, base64: string | undefined): string {
  return base64 ? Buffer.from(data, 'base64').toString() : decodeURIComponent(data);
}
