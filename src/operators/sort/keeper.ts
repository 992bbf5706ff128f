/**
 * Holds the best rows for a top-k. A sort compares nothing until its input has ended, so a key that cannot be compared
 * fails only after all the effects of earlier steps. A keeper compares sooner, and puts off its error until then.
 */
export abstract class Keeper {
  private failure: { readonly error: unknown } | undefined = undefined;

  /** Considers a row. The caller may reuse `keyValues`. */
  offer(row: unknown, keyValues: readonly unknown[]): void {
    if (this.failure !== undefined) return;
    try {
      this.consider(row, keyValues);
    } catch (error) {
      this.failure = { error };
    }
  }

  /** The best rows so far, in order. */
  rows(): unknown[] {
    if (this.failure !== undefined) throw this.failure.error;
    return this.best();
  }

  protected abstract consider(row: unknown, keyValues: readonly unknown[]): void;
  protected abstract best(): unknown[];
}
