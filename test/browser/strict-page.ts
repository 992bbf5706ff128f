// The script of the page in content-security-policy.test.ts. It runs the queries itself, as the page loads: code that
// a test hands to the browser is exempt from the policy.
import { average, configure, count, desc, from, rank } from 'quern';

// Enough rows that Quern would compile by default.
const orders = Array.from({ length: 6000 }, (_, id) => ({ id, shop: id % 3, amount: id * 2 }));
const shops = ['north', 'south', 'west'].map((name, id) => ({ id, name }));

async function runQueries() {
  const least = 11_994;
  return {
    filtered: from(orders)
      .map((o) => ({ label: `#${o.id}`, amount: o.amount }))
      .filter((o) => o.amount > least)
      .toArray(),
    grouped: from(orders)
      .join(shops, { on: { shop: 'id' }, as: 'place' })
      .groupBy({ name: ['place', 'name'] })
      .aggregate({ orders: count(), mean: average('amount') })
      .orderBy(desc('mean'))
      .limit(2)
      .toArray(),
    ranked: from(orders)
      .window({ partitionBy: ['shop'], orderBy: [desc('amount')] }, { place: rank() })
      .where('place', '=', 2)
      .map('id')
      .toArray(),
    awaited: await from(orders)
      .mapAsync(async (o) => o.amount)
      .sum(),
  };
}

// Violations are reported later, in order. One that the page causes last shows that all of Quern's have arrived.
const violations = [];
const allReported = new Promise((resolve) => {
  document.addEventListener('securitypolicyviolation', ({ effectiveDirective, blockedURI }) => {
    if (effectiveDirective === 'style-src-attr') resolve(undefined);
    else violations.push(`${effectiveDirective} ${blockedURI}`);
  });
});

if (location.search === '?compile=false') configure({ compile: false });
const results = await runQueries();
document.body.setAttribute('style', 'color: red');
await allReported;
document.body.append(
  Object.assign(document.createElement('output'), { value: JSON.stringify({ results, violations }) }),
);
