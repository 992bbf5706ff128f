/** Runs SQL on Trino without Quern, to set tests up and to read the server's own account of a query. */
export async function askTrino(server: string, sql: string): Promise<unknown[][]> {
  const headers = { 'X-Trino-User': 'quern', 'X-Trino-Catalog': 'memory', 'X-Trino-Schema': 'default' };
  const rows: unknown[][] = [];
  let response = await fetch(new URL('/v1/statement', server), { method: 'POST', headers, body: sql });
  for (;;) {
    if (!response.ok) throw new Error(`Trino answered ${response.status}: ${await response.text()}`);
    const page = (await response.json()) as { error?: { message: string }; data?: unknown[][]; nextUri?: string };
    if (page.error) throw new Error(`${page.error.message}\n${sql}`);
    for (const row of page.data ?? []) rows.push(row);
    if (page.nextUri === undefined) return rows;
    response = await fetch(page.nextUri, { headers });
  }
}
