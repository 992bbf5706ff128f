/** PostgreSQL cuts names at 63 bytes. This leaves room for a number. */
const MAX_BYTES = 56;

/** An engine might read `t1.x` as a field of a column named `t1`. */
const LIKE_A_SOURCE = /^(t|item|_*step)\d+$/i;

const encoder = new TextEncoder();

/** Names for a SELECT's columns that are close to their labels, and that differ even where case is ignored. */
export function uniqueNames(labels: readonly string[]): string[] {
  const taken = new Set<string>();
  return labels.map((label) => {
    const stem = shortened(label.replace(/[\p{Cc}\p{Surrogate}]/gu, ' ').trim() || 'value');
    let name = stem;
    for (let copy = 2; taken.has(name.toLowerCase()) || LIKE_A_SOURCE.test(name); copy++) name = `${stem}_${copy}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

function shortened(name: string): string {
  return name.slice(0, encoder.encodeInto(name, new Uint8Array(MAX_BYTES)).read);
}
