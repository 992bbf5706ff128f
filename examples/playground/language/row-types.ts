import ts from '@tsd/typescript';
import type { Project } from './project.js';

const ONE_LINE = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseSingleQuotesForStringLiteralType;

/** A call that gives a query. */
export interface StepCall {
  readonly name: ts.Node;
  /** The type of each of the row's fields, as `name: type`, or else that of the whole row. */
  readonly row: readonly string[] | string;
}

/** The innermost step whose call holds a position. */
export function stepAt(project: Project, position: number): StepCall | undefined {
  const checker = project.program.getTypeChecker();
  for (let node: ts.Node | undefined = nodeAt(project.script, position); node; node = node.parent) {
    if (!ts.isCallExpression(node)) continue;
    const type = checker.getTypeAtLocation(node);
    const [row] = type.getSymbol()?.name === 'Query' ? checker.getTypeArguments(type as ts.TypeReference) : [];
    if (row === undefined) continue;
    const name = ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node.expression;
    return { name, row: fieldsOf(row, checker) ?? checker.typeToString(row, undefined, ONE_LINE) };
  }
  return undefined;
}

export function onOneLine({ row }: StepCall): string {
  return typeof row === 'string' ? row : `{ ${row.join('; ')} }`;
}

export function onLines({ row }: StepCall): string {
  return typeof row === 'string' ? row : `{\n${row.map((field) => `  ${field};\n`).join('')}}`;
}

/** A name such as `Flight` says less than its fields do. A date, an array or an instance is best known by its name. */
function fieldsOf(row: ts.Type, checker: ts.TypeChecker): string[] | undefined {
  const fields = row.getProperties();
  const isRecord = row.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) && fields.length > 0;
  if (!isRecord || fields.some(({ flags }) => flags & ts.SymbolFlags.Method)) return undefined;
  return fields.map((field) => {
    const key = /^[\p{L}_$][\p{L}\d_$]*$/u.test(field.name) ? field.name : `'${field.name}'`;
    const type = checker.typeToString(checker.getTypeOfSymbol(field), undefined, ONE_LINE);
    return `${key}${field.flags & ts.SymbolFlags.Optional ? '?' : ''}: ${type}`;
  });
}

function nodeAt(parent: ts.Node, position: number): ts.Node {
  const child = parent.forEachChild((node) => (node.getStart() <= position && position <= node.end ? node : undefined));
  return child === undefined ? parent : nodeAt(child, position);
}
