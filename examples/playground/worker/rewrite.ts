// Turns a TypeScript module into the body of an async function. Every line keeps its number, and every callback its
// text, apart from its types, since the planner reads that.
import {
  type AnyNode,
  type Identifier,
  type ImportDeclaration,
  type Literal,
  type Pattern,
  type Program,
  parse,
} from 'acorn';
import MagicString from 'magic-string';
import { transform } from 'sucrase';
import { ScriptError } from './problems.js';

/** The name by which the body reaches its `Hooks`. */
export const HOOKS = '$playground';

export interface Hooks {
  /** Gives the module of an import, which must export these names. */
  load(specifier: string, names: readonly string[], line: number): object;
  /** Is told how to read each top-level variable. */
  declare(variables: Readonly<Record<string, () => unknown>>): void;
  /** Sees what `toArray()` is about to be called on, outside any function, and gives it back. */
  offer(value: unknown, line: number): unknown;
}

export interface Rewritten {
  /** It returns the value of its last expression or variable in an array, so that a promise is not yet awaited. */
  readonly body: string;
  readonly lastLine: number | undefined;
}

export function rewrite(typeScript: string): Rewritten {
  const { code } = transform(typeScript, { transforms: ['typescript'], disableESTransforms: true });
  const program = parse(code, { ecmaVersion: 'latest', sourceType: 'module', locations: true });
  const text = new MagicString(code);
  const blankOut = (start: number, end: number) => {
    text.overwrite(start, end, `;${code.slice(start, end).replace(/[^\n]/g, '')}`);
  };

  const imports: string[] = [];
  const statements: AnyNode[] = [];
  for (const statement of program.body) {
    if (statement.type === 'ImportDeclaration') imports.push(importOf(statement));
    if (statement.type === 'ExportDefaultDeclaration' || statement.type === 'ExportAllDeclaration') {
      const message = 'Nothing imports this script, so leave out the export.';
      throw new ScriptError({ title: 'SyntaxError', message, line: lineOf(statement) });
    }
    if (statement.type === 'ExportNamedDeclaration' && statement.declaration) {
      blankOut(statement.start, statement.declaration.start);
      statements.push(statement.declaration);
    } else if (statement.type === 'ImportDeclaration' || statement.type === 'ExportNamedDeclaration') {
      blankOut(statement.start, statement.end);
    } else if (statement.type !== 'EmptyStatement') {
      statements.push(statement);
    }
  }

  const last = statements.at(-1);
  if (last?.type === 'ExpressionStatement') {
    text.appendRight(last.start, ';return [(');
    text.appendRight(code[last.end - 1] === ';' ? last.end - 1 : last.end, ')]');
  }
  const lastVariable = last && variablesOf(last).at(-1);
  if (lastVariable !== undefined) text.append(`\n;return [${lastVariable}]`);
  for (const receiver of toArrayReceivers(program)) {
    text.appendRight(receiver.start, `${HOOKS}.offer((`);
    text.appendLeft(receiver.end, `), ${receiver.loc?.end.line})`);
  }

  const readers = statements.flatMap(variablesOf).map((name) => `${name}: () => ${name}`);
  // The inner block lets the script declare a name that is also Quern's, such as `count`.
  const body = `'use strict'; { ${imports.join('')}${HOOKS}.declare({ ${readers.join(', ')} });${text}\n}`;
  return { body, lastLine: last?.loc?.end.line };
}

function importOf(statement: ImportDeclaration): string {
  const bindings = statement.specifiers.map((specifier) => {
    const local = specifier.local.name;
    if (specifier.type === 'ImportNamespaceSpecifier') return { local };
    return { local, name: specifier.type === 'ImportSpecifier' ? nameOf(specifier.imported) : 'default' };
  });
  const names = bindings.flatMap(({ name }) => name ?? []);
  const module = `${HOOKS}.load(...${JSON.stringify([statement.source.value, names, lineOf(statement)])})`;
  const declarations = bindings.map(({ local, name }) => {
    return `const ${local} = ${module}${name === undefined ? '' : `[${JSON.stringify(name)}]`};`;
  });
  return `${module};${declarations.join('')}`;
}

function nameOf(name: Identifier | Literal): string {
  return name.type === 'Identifier' ? name.name : String(name.value);
}

function variablesOf(statement: AnyNode): string[] {
  if (statement.type !== 'VariableDeclaration') return [];
  const plainName = (id: Pattern) => (id.type === 'Identifier' ? [id.name] : []);
  return statement.declarations.flatMap(({ id }) => plainName(id));
}

/** Each `x` of `x.toArray()`, outermost first. An optional chain is left alone, since brackets would end it. */
function toArrayReceivers(program: Program): AnyNode[] {
  const receivers: AnyNode[] = [];
  const nodes: AnyNode[] = [program];
  // The loop also visits what is appended while it runs.
  for (const node of nodes) {
    if (/Function|Class|ChainExpression/.test(node.type)) continue;
    if (node.type === 'CallExpression' && node.callee.type === 'MemberExpression') {
      const { object, property, computed } = node.callee;
      if (!computed && property.type === 'Identifier' && property.name === 'toArray') receivers.push(object);
    }
    for (const part of Object.values(node).flat()) if (typeof part?.type === 'string') nodes.push(part);
  }
  return receivers;
}

function lineOf(node: AnyNode): number | undefined {
  return node.loc?.start.line;
}
