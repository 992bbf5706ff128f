/** What shapes the code that reads a column of a `quern/table`. Tables that agree on this share their plans. */
export interface StoredColumn {
  readonly name: string;
  readonly kind: 'number' | 'date' | 'boolean' | 'bigint' | 'text' | 'kept';
  /** The class of the array that holds it. Code that meets only one class there is faster. */
  readonly heldIn: string;
  /** Some rows have `null` or `undefined` here, or lack the field. */
  readonly hasGaps?: true | undefined;
  /** Its values are integers within known bounds, or texts that repeat, so an array can have a place for each. */
  readonly isCoded?: true | undefined;
  /** It holds objects of which each reader gets a copy. */
  readonly isCopied?: true | undefined;
  readonly isIndexed?: true | undefined;
}

/** The columns of a table. `isSparse` says that its rows differ in which fields they have, or in their order. */
export interface StoredShape {
  readonly columns: readonly StoredColumn[];
  readonly isSparse?: true | undefined;
}

export function indexedColumnsOf({ columns }: StoredShape): string[] {
  return columns.flatMap(({ name, isIndexed }) => (isIndexed ? name : []));
}
