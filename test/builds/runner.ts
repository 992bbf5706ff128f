// Stands in for vitest in a bundle: just `describe` and `it`, and a report on standard output.
const cases = [];
const titles = [];

export function describe(title: string, define: () => void): void {
  titles.push(title);
  define();
  titles.pop();
}

export function it(title: string, body: () => unknown): void {
  cases.push({ title: [...titles, title].join(' > '), body });
}

/** Runs the cases, and prints their number, the failures and the evidence as JSON. */
export async function report(evidence: unknown): Promise<void> {
  const failures = [];
  let passed = 0;
  let current: string | undefined;
  // A case that waits for ever leaves Node with nothing to do, so it exits.
  process.on('exit', () => {
    if (current) failures.push(`${current}: never ended`);
    console.log(JSON.stringify({ passed, failures, evidence }));
  });
  for (const { title, body } of cases) {
    current = title;
    try {
      await body();
      passed++;
    } catch (error) {
      failures.push(`${title}: ${error.message}`);
    }
  }
  current = undefined;
}
