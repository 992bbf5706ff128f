// A file's schema as lists, maps and structs, each with the levels that say where its values start and are absent.
import type { SchemaElement, SchemaTree } from 'hyparquet';
import { ensure } from './faults.js';

/** A column as it is stored. Each of its values has a definition level and a repetition level. */
export interface Leaf {
  readonly index: number;
  readonly element: SchemaElement;
  readonly maxDefinition: number;
  readonly maxRepetition: number;
}

interface Levels {
  /** Below this definition level, the value is null. */
  readonly definition: number;
  readonly repetition: number;
}

type Form =
  | { readonly form: 'leaf'; readonly leaf: Leaf }
  | { readonly form: 'list' | 'map'; readonly item: FileType }
  | { readonly form: 'struct' | 'variant'; readonly fields: readonly FileField[] };

/** A map is a list of structs with two fields. */
export type FileType = Form & Levels & { readonly leaves: readonly Leaf[] };

export interface FileField {
  readonly name: string;
  readonly type: FileType;
}

export function fieldsOf(root: SchemaTree): FileField[] {
  let leafCount = 0;

  function typeOf(node: SchemaTree, outer: Levels): FileType {
    const { name, repetition_type: repetition } = node.element;
    ensure(name !== undefined, 'a column has no name');
    ensure(repetition !== undefined, 'a column does not say whether it is optional');
    if (repetition === 'REPEATED') return listOf('list', presentType(node, repeatedIn(outer)), outer);
    return presentType(node, { ...outer, definition: outer.definition + (repetition === 'OPTIONAL' ? 1 : 0) });
  }

  function presentType({ element, children }: SchemaTree, levels: Levels): FileType {
    const [repeated] = children;
    if (repeated === undefined) {
      ensure(element.type !== undefined, 'a column has no type');
      const leaf = { index: leafCount++, element, maxDefinition: levels.definition, maxRepetition: levels.repetition };
      return { form: 'leaf', leaf, leaves: [leaf], ...levels };
    }

    const annotation = element.logical_type?.type ?? element.converted_type;
    if (children.length === 1 && repeated.element.repetition_type === 'REPEATED') {
      const inner = repeatedIn(levels);
      if (annotation === 'LIST') {
        const item = wrappedItem(repeated, element.name);
        return listOf('list', item ? typeOf(item, inner) : presentType(repeated, inner), levels);
      }
      if ((annotation === 'MAP' || annotation === 'MAP_KEY_VALUE') && repeated.children.length === 2) {
        return listOf('map', structOf('struct', repeated.children, inner), levels);
      }
    }
    return structOf(annotation === 'VARIANT' ? 'variant' : 'struct', children, levels);
  }

  function structOf(form: 'struct' | 'variant', children: readonly SchemaTree[], levels: Levels): FileType {
    const fields = fieldsIn(children, levels);
    return { form, fields, leaves: fields.flatMap(({ type }) => type.leaves), ...levels };
  }

  function fieldsIn(children: readonly SchemaTree[], levels: Levels): FileField[] {
    return children.map((child) => ({ name: child.element.name, type: typeOf(child, levels) }));
  }

  return fieldsIn(root.children, { definition: 0, repetition: 0 });
}

function repeatedIn({ definition, repetition }: Levels): Levels {
  return { definition: definition + 1, repetition: repetition + 1 };
}

function listOf(form: 'list' | 'map', item: FileType, levels: Levels): FileType {
  return { form, item, leaves: item.leaves, ...levels };
}

/** The item inside a list's repeated group. In the older forms that the format still allows, the group is the item. */
function wrappedItem({ element, children }: SchemaTree, listName: string): SchemaTree | undefined {
  const [only] = children;
  if (children.length !== 1 || only?.element.repetition_type === 'REPEATED') return undefined;
  return element.name === 'array' || element.name === `${listName}_tuple` ? undefined : only;
}
