// Queries a paged HTTP API as if it were an array. The server, which runs here on loopback, does what it can of the query.
//   npx tsx examples/paged-api.ts
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { from, pure, range, type ScanRequest, type SourceCondition, source } from 'quern';

interface Order {
  id: number;
  status: string;
  total: number;
}

interface Page {
  orders: Order[];
  next?: number;
}

const PAGE_SIZE = 100;

const stored: Order[] = range(1, 5001)
  .map((id) => ({ id, status: id % 10 === 0 ? 'refunded' : 'paid', total: (id * 37) % 500 }))
  .toArray();

/** GET /orders?status=paid&minTotal=100&fields=id,total&after=200&size=100 */
function pageFor(parameters: URLSearchParams): object {
  const status = parameters.get('status');
  const [minTotal, after] = [Number(parameters.get('minTotal')), Number(parameters.get('after'))];
  const size = Math.min(Number(parameters.get('size') ?? PAGE_SIZE), PAGE_SIZE);
  const fields = parameters.get('fields')?.split(',');
  const found = stored
    .filter((order) => order.id > after && order.total >= minTotal && (status === null || order.status === status))
    .slice(0, size);
  return {
    orders: found.map((order) =>
      Object.fromEntries(Object.entries(order).filter(([name]) => fields?.includes(name) ?? true)),
    ),
    next: found.length === size ? found.at(-1)?.id : undefined,
  };
}

const server = createServer((request, response) => {
  console.log(`GET ${decodeURIComponent(request.url ?? '')}`);
  response.setHeader('content-type', 'application/json');
  response.end(JSON.stringify(pageFor(new URLSearchParams(request.url?.split('?')[1]))));
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const endpoint = `http://127.0.0.1:${(server.address() as AddressInfo).port}/orders`;

/** The API's parameter for a condition, if it has one. */
function parameterFor(condition: SourceCondition): [name: string, value: string] | undefined {
  if (!Array.isArray(condition)) return undefined;
  const [field, operator, value] = condition;
  if (field === 'status' && operator === '=' && typeof value === 'string') return ['status', value];
  const isLowerBound = operator === '>' || operator === '>=';
  return field === 'total' && isLowerBound && typeof value === 'number' ? ['minTotal', String(value)] : undefined;
}

async function* fetchOrders({ conditions, columns, limit, signal }: ScanRequest): AsyncGenerator<Order> {
  const wanted = conditions.map(parameterFor).filter((parameter) => parameter !== undefined);
  // The API takes one value for each parameter, so what is left of a second condition on a field is tested here.
  const parameters = new URLSearchParams(Object.fromEntries(wanted));
  const hasRepeats = parameters.size < wanted.length;
  if (columns !== undefined && !hasRepeats) parameters.set('fields', columns.join(','));
  if (limit !== undefined) parameters.set('size', String(limit));

  while (true) {
    const response = await fetch(`${endpoint}?${parameters}`, { signal });
    if (!response.ok) throw new Error(`The orders API answered ${response.status}.`);
    const page = (await response.json()) as Page;
    yield* hasRepeats ? from(page.orders).where({ and: conditions }) : page.orders;
    if (page.next === undefined) return;
    parameters.set('after', String(page.next));
  }
}

const orders = source({
  label: 'orders API',
  columns: { id: 'number', status: 'string', total: 'number' },
  accepts(condition) {
    if (!Array.isArray(condition) || parameterFor(condition) === undefined) return false;
    // For `total > 400` the API also gives the orders of exactly 400.
    return condition[1] === '>' ? 'inexact' : 'exact';
  },
  scan: pure(fetchOrders),
});

try {
  const firstRefunds = from(orders).where('status', '=', 'refunded').select('id', 'total').limit(3);
  console.log(firstRefunds.explain());
  console.table(await firstRefunds.toArray());

  const large = from(orders).filter((order) => order.status === 'refunded' && order.total > 350);
  console.log(`Large refunds: ${await large.sum('total')}`);
} finally {
  server.close();
}
