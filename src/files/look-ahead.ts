/** A stream whose first items have been looked at. */
export interface LookedAhead<Item> {
  /** What the stream threw while it was being looked at. `items` throws it too, in its place. */
  readonly failure: { readonly error: unknown } | undefined;
  /** The whole stream, from its first item. */
  readonly items: AsyncGenerator<Item>;
}

/** Shows items to `look` until it has seen enough. The caller must see that `source` is closed. */
export async function lookAhead<Item>(
  source: AsyncGenerator<Item>,
  look: (item: Item) => boolean,
): Promise<LookedAhead<Item>> {
  const seen: Item[] = [];
  let failure: LookedAhead<Item>['failure'];
  try {
    for (let next = await source.next(); !next.done; next = await source.next()) {
      seen.push(next.value);
      if (look(next.value)) break;
    }
  } catch (error) {
    failure = { error };
  }

  async function* replay(): AsyncGenerator<Item> {
    yield* seen.splice(0);
    if (failure !== undefined) throw failure.error;
    yield* source;
  }
  return { failure, items: replay() };
}
