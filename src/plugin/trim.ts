// A bundler keeps every method of a query, since it cannot know which are called. Where the plugin can, it has a file
// start its queries with only the groups of methods that they need. Each file is judged alone: one that is in doubt, or
// that the plugin never sees, keeps its own import, which brings every method into the bundle.
import type MagicString from 'magic-string';
import { groupsUsed } from './query-uses.js';
import type { ParsedFile, SyntaxOf } from './syntax.js';
import type { Variables } from './variables.js';
import { PREFIX } from './write-marks.js';

const TRIMMED = 'quern/internal/trimmed';
const TRIMMED_FILE = 'query/trimmed.js';

const ENTRY_POINTS = {
  quern: { file: 'index.js', settings: 'WITH_PARSER' },
  'quern/lite': { file: 'lite.js', settings: 'NO_SETTINGS' },
};

export type EntryPoint = keyof typeof ENTRY_POINTS;

const SOURCES = ['from', 'of', 'empty', 'iterate', 'generate', 'range', 'rangeClosed', 'dateRange'];

/** Gives the file that a bundler would bundle for an import, and nothing if it would leave the import as it is. */
export type Resolve = (specifier: string) => Promise<string | undefined>;

/** The entry points that a file may be steered away from. An alias or an external could split Quern into two copies. */
export async function entryPointsToTrim(code: string, resolve: Resolve): Promise<EntryPoint[]> {
  if (!/['"]quern(\/lite)?['"]/.test(code)) return [];
  const fileOf = async (specifier: string) => (await resolve(specifier).catch(() => undefined))?.replaceAll('\\', '/');
  const trimmed = await fileOf(TRIMMED);
  if (!trimmed?.endsWith(TRIMMED_FILE)) return [];
  const folder = trimmed.slice(0, -TRIMMED_FILE.length);
  const found: EntryPoint[] = [];
  for (const [name, { file }] of Object.entries(ENTRY_POINTS)) {
    if ((await fileOf(name)) === folder + file) found.push(name as EntryPoint);
  }
  return found;
}

/** Answers whether it changed the file. */
export function trimMethods(
  output: MagicString,
  file: ParsedFile,
  variables: Variables,
  entryPoints: readonly EntryPoint[],
): boolean {
  const imports = file.program.body.flatMap((node) => {
    const entryPoint = entryPoints.find((name) => node.type === 'ImportDeclaration' && node.source.value === name);
    return entryPoint === undefined ? [] : { node: node as SyntaxOf<'ImportDeclaration'>, entryPoint };
  });
  const allSources = imports.flatMap(({ node }) => sourcesIn(node));
  const groups = allSources.length === 0 ? undefined : groupsUsed(allSources, file, variables);
  if (groups === undefined) return false;

  for (const { node, entryPoint } of imports) {
    const sources = sourcesIn(node);
    if (sources.length === 0) continue;
    const parts = `${PREFIX}Parts${node.start}`;
    const rest = `${parts}.${ENTRY_POINTS[entryPoint].settings}, [${groups.map((group) => `${parts}.${group}`).join(', ')}]`;
    // In the import's own place, and hoisted as it is, so that a circular import finds them just as ready.
    output.appendLeft(node.end, `;import * as ${parts} from '${TRIMMED}';`);
    for (const source of sources) {
      const [name, local] = [nameOf(source), source.local.name];
      output.update(source.start, source.end, `${name} as ${PREFIX}Unused_${local}`);
      const step = `${parts}.${name}(${name === 'of' ? 'args' : '...args'})`;
      output.appendLeft(
        node.end,
        ` /* istanbul ignore next */ function ${local}(...args) { return ${parts}.start(${step}, ${rest}); }`,
      );
    }
  }
  return true;
}

function sourcesIn({ specifiers, importKind }: SyntaxOf<'ImportDeclaration'>): SyntaxOf<'ImportSpecifier'>[] {
  const named = importKind === 'type' ? [] : specifiers.filter((specifier) => specifier.type === 'ImportSpecifier');
  return named.filter((specifier) => specifier.importKind !== 'type' && SOURCES.includes(nameOf(specifier)));
}

function nameOf({ imported }: SyntaxOf<'ImportSpecifier'>): string {
  return imported.type === 'Identifier' ? imported.name : imported.value;
}
