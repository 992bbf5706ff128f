// Rewrites a program so that each expression in its callbacks can fail by itself, and leave the rest standing.
import { parse } from 'acorn';

const FUNCTIONS = ['ArrowFunctionExpression', 'FunctionExpression'];
const FALLIBLE = ['MemberExpression', 'CallExpression', 'ChainExpression', 'BinaryExpression', 'TemplateLiteral'];

function childrenOf(node) {
  const children = Object.values(node)
    .flat()
    .filter((value) => typeof value?.type === 'string');
  return children.sort((a, b) => a.start - b.start);
}

/** Whether a child means more than its value: a method with its receiver, or a place to assign to. */
function isReference(child, parent): boolean {
  if (parent.type === 'AssignmentExpression') return child === parent.left;
  return parent.type === 'UpdateExpression' || child === parent.callee;
}

/** Whether a child is a link of an optional chain, which a missing value must be able to cut short. */
function isLink(child, parent, parentIsLink: boolean): boolean {
  return parent.type === 'ChainExpression' || (parentIsLink && (child === parent.object || child === parent.callee));
}

/**
 * The program calls `attempt(compute)` for each value that may fail, and `destructurable(row)` on what it takes apart.
 * For instance: forgivingText('map((r) => r.a)') // 'map((r) => attempt(() => r.a))'
 */
export function forgivingText(source: string): string {
  function rewrite(node, inCallback: boolean, nodeIsLink: boolean): string {
    const inside = inCallback || FUNCTIONS.includes(node.type);
    let text = '';
    let copiedUpTo = node.start;
    for (const child of childrenOf(node)) {
      // The key and the value of a shorthand property are the same text.
      if (child.start < copiedUpTo) continue;
      const childIsLink = isLink(child, node, nodeIsLink);
      let part = rewrite(child, inside, childIsLink);
      if (inside && FALLIBLE.includes(child.type) && !childIsLink && !isReference(child, node)) {
        part = `attempt(() => ${part})`;
      }
      if (child === node.init && node.id.type === 'ObjectPattern') part = `destructurable(${part})`;
      text += source.slice(copiedUpTo, child.start) + part;
      copiedUpTo = child.end;
    }
    text += source.slice(copiedUpTo, node.end);
    return node.params?.[0]?.type === 'ObjectPattern' ? `((whole) => (${text})(destructurable(whole)))` : text;
  }
  return rewrite(parse(source, { ecmaVersion: 'latest', allowReturnOutsideFunction: true }), false, false);
}
