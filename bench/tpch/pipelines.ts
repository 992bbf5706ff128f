// The 22 questions as pipelines. Each runs unchanged on arrays and on a database, and needs no plugin. Where a question
// leaves ties in its order, a last key settles them, so that results can be compared row by row.
import { average, count, countDistinct, desc, filtering, type Mode, max, min, type Query, sum } from 'quern';
import type { Row, Tables } from './schema.js';

export type Pipeline = <M extends Mode>(tables: Tables<M>) => Query<object, Mode>;

const revenueOf = (line: Row<'lines'>) => line.price * (1 - line.discount);
const isLate = (line: Row<'lines'>) => line.commitDate < line.receiptDate;

/** The condition that a date is on or after `start`, and before `end`. */
function during<const Name extends string>(name: Name, start: string, end: string) {
  return {
    and: [
      [name, '>=', new Date(start)],
      [name, '<', new Date(end)],
    ],
  } as const;
}

function nationsIn<M extends Mode>({ nations, regions }: Tables<M>, region: string) {
  return nations.semiJoin(regions.where('name', '=', region), { on: { regionKey: 'regionKey' } });
}

function suppliersIn<M extends Mode>({ suppliers, nations }: Tables<M>, nation: string) {
  return suppliers.semiJoin(nations.where('name', '=', nation), { on: { nationKey: 'nationKey' } });
}

/** Totals of what has shipped, by its flags. */
const q1: Pipeline = ({ lines }) =>
  lines
    .where('shipDate', '<=', new Date('1998-09-02'))
    .groupBy('returnFlag', 'status')
    .aggregate({
      items: sum('quantity'),
      listed: sum('price'),
      discounted: sum(revenueOf),
      charged: sum((line) => line.price * (1 - line.discount) * (1 + line.tax)),
      meanItems: average('quantity'),
      meanPrice: average('price'),
      meanDiscount: average('discount'),
      lines: count(),
    })
    .orderBy('returnFlag', 'status');

/** Who in Europe is cheapest for each brass part of one size. */
const q2: Pipeline = (tables) => {
  const parts = tables.parts.where('size', '=', 15).where('type', 'endsWith', 'BRASS');
  const suppliers = tables.suppliers.join(nationsIn(tables, 'EUROPE'), {
    on: { nationKey: 'nationKey' },
    as: 'nation',
  });
  return tables.supplies
    .join(parts, { on: { partKey: 'partKey' }, as: 'part' })
    .join(suppliers, { on: { supplierKey: 'supplierKey' }, as: 'supplier' })
    .window({ partitionBy: ['partKey'] }, { lowest: min('cost') })
    .filter((offer) => offer.cost === offer.lowest)
    .map(({ part, supplier }) => ({
      balance: supplier.balance,
      supplier: supplier.name,
      nation: supplier.nation.name,
      partKey: part.partKey,
      maker: part.maker,
      address: supplier.address,
      phone: supplier.phone,
      comment: supplier.comment,
    }))
    .orderBy(desc('balance'), 'nation', 'supplier', 'partKey')
    .limit(100);
};

/** The ten most valuable orders of one segment that had yet to ship on a day. */
const q3: Pipeline = ({ customers, orders, lines }) => {
  const day = new Date('1995-03-15');
  const placed = orders
    .where('orderDate', '<', day)
    .semiJoin(customers.where('segment', '=', 'BUILDING'), { on: { customerKey: 'customerKey' } });
  return lines
    .where('shipDate', '>', day)
    .join(placed, { on: { orderKey: 'orderKey' }, as: 'order' })
    .groupBy({ orderKey: 'orderKey', orderDate: ['order', 'orderDate'], shipPriority: ['order', 'shipPriority'] })
    .aggregate({ revenue: sum(revenueOf) })
    .orderBy(desc('revenue'), 'orderDate', 'orderKey')
    .limit(10);
};

/** A quarter's orders with a late line, by priority. */
const q4: Pipeline = ({ orders, lines }) =>
  orders
    .where(during('orderDate', '1993-07-01', '1993-10-01'))
    .semiJoin(lines.filter(isLate), { on: { orderKey: 'orderKey' } })
    .groupBy('priority')
    .aggregate({ orders: count() })
    .orderBy('priority');

/** A year's revenue in each nation of Asia, where the customer and the supplier are both in it. */
const q5: Pipeline = (tables) => {
  const customers = tables.customers.join(nationsIn(tables, 'ASIA'), { on: { nationKey: 'nationKey' }, as: 'nation' });
  const orders = tables.orders
    .where(during('orderDate', '1994-01-01', '1995-01-01'))
    .join(customers, { on: { customerKey: 'customerKey' }, as: 'customer' });
  return tables.lines
    .join(orders, { on: { orderKey: 'orderKey' }, as: 'order' })
    .join(tables.suppliers, { on: { supplierKey: 'supplierKey' }, as: 'supplier' })
    .filter((line) => line.supplier.nationKey === line.order.customer.nationKey)
    .groupBy({ nation: ['order', 'customer', 'nation', 'name'] })
    .aggregate({ revenue: sum(revenueOf) })
    .orderBy(desc('revenue'), 'nation');
};

/** What some discounts on small lines cost in a year. */
const q6: Pipeline = ({ lines }) =>
  lines
    .where(during('shipDate', '1994-01-01', '1995-01-01'))
    .where('discount', 'between', [0.05, 0.07])
    .where('quantity', '<', 24)
    .aggregate({ revenue: sum((line) => line.price * line.discount) });

/** Trade between France and Germany, each way and by year. */
const q7: Pipeline = (tables) => {
  const nations = tables.nations.where('name', 'in', ['FRANCE', 'GERMANY']);
  const suppliers = tables.suppliers.join(nations, { on: { nationKey: 'nationKey' }, as: 'nation' });
  const customers = tables.customers.join(nations, { on: { nationKey: 'nationKey' }, as: 'nation' });
  const orders = tables.orders.join(customers, { on: { customerKey: 'customerKey' }, as: 'customer' });
  return tables.lines
    .where(during('shipDate', '1995-01-01', '1997-01-01'))
    .join(suppliers, { on: { supplierKey: 'supplierKey' }, as: 'supplier' })
    .join(orders, { on: { orderKey: 'orderKey' }, as: 'order' })
    .filter((line) => line.supplier.nation.name !== line.order.customer.nation.name)
    .groupBy({
      seller: ['supplier', 'nation', 'name'],
      buyer: ['order', 'customer', 'nation', 'name'],
      year: (line) => line.shipDate.getUTCFullYear(),
    })
    .aggregate({ revenue: sum(revenueOf) })
    .orderBy('seller', 'buyer', 'year');
};

/** Brazil's share of what America spends on one type of part, by year. */
const q8: Pipeline = (tables) => {
  const customers = tables.customers.semiJoin(nationsIn(tables, 'AMERICA'), { on: { nationKey: 'nationKey' } });
  const orders = tables.orders
    .where(during('orderDate', '1995-01-01', '1997-01-01'))
    .semiJoin(customers, { on: { customerKey: 'customerKey' } });
  const suppliers = tables.suppliers.join(tables.nations, { on: { nationKey: 'nationKey' }, as: 'nation' });
  return tables.lines
    .semiJoin(tables.parts.where('type', '=', 'ECONOMY ANODIZED STEEL'), { on: { partKey: 'partKey' } })
    .join(orders, { on: { orderKey: 'orderKey' }, as: 'order' })
    .join(suppliers, { on: { supplierKey: 'supplierKey' }, as: 'supplier' })
    .groupBy({ year: (line) => line.order.orderDate.getUTCFullYear() })
    .aggregate({
      brazil: filtering((line) => line.supplier.nation.name === 'BRAZIL', sum(revenueOf)),
      all: sum(revenueOf),
    })
    .map(({ year, brazil, all }) => ({ year, share: brazil / all }))
    .orderBy('year');
};

/** The profit on green parts, by the supplier's nation and year. */
const q9: Pipeline = ({ parts, suppliers, nations, supplies, orders, lines }) =>
  lines
    .semiJoin(parts.where('name', 'includes', 'green'), { on: { partKey: 'partKey' } })
    .join(supplies, { on: { partKey: 'partKey', supplierKey: 'supplierKey' }, as: 'supply' })
    .join(suppliers, { on: { supplierKey: 'supplierKey' }, as: 'supplier' })
    .join(nations, { on: [['supplier', 'nationKey'], 'nationKey'], as: 'nation' })
    .join(orders, { on: { orderKey: 'orderKey' }, as: 'order' })
    .groupBy({ nation: ['nation', 'name'], year: (line) => line.order.orderDate.getUTCFullYear() })
    .aggregate({ profit: sum((line) => line.price * (1 - line.discount) - line.supply.cost * line.quantity) })
    .orderBy('nation', desc('year'));

/** The twenty customers who returned the most of a quarter's orders. */
const q10: Pipeline = ({ customers, nations, orders, lines }) =>
  lines
    .where('returnFlag', '=', 'R')
    .join(orders.where(during('orderDate', '1993-10-01', '1994-01-01')), { on: { orderKey: 'orderKey' }, as: 'order' })
    .groupBy({ customerKey: ['order', 'customerKey'] })
    .aggregate({ revenue: sum(revenueOf) })
    .join(customers, { on: { customerKey: 'customerKey' }, as: 'customer' })
    .join(nations, { on: [['customer', 'nationKey'], 'nationKey'], as: 'nation' })
    .map(({ customerKey, revenue, customer, nation }) => ({
      customerKey,
      name: customer.name,
      revenue,
      balance: customer.balance,
      nation: nation.name,
      address: customer.address,
      phone: customer.phone,
      comment: customer.comment,
    }))
    .orderBy(desc('revenue'), 'customerKey')
    .limit(20);

/** The parts that make up most of Germany's stock: over three times the mean, a bar that suits every scale. */
const q11: Pipeline = (tables) =>
  tables.supplies
    .semiJoin(suppliersIn(tables, 'GERMANY'), { on: { supplierKey: 'supplierKey' } })
    .groupBy('partKey')
    .aggregate({ worth: sum((supply) => supply.cost * supply.available) })
    .window({}, { mean: average('worth') })
    .filter((part) => part.worth > part.mean * 3)
    .select('partKey', 'worth')
    .orderBy(desc('worth'), 'partKey');

/** Lines that left in time and came late, by two ways of shipping and by urgency. */
const q12: Pipeline = ({ orders, lines }) =>
  lines
    .where('shipMode', 'in', ['MAIL', 'SHIP'])
    .where(during('receiptDate', '1994-01-01', '1995-01-01'))
    .filter((line) => line.shipDate < line.commitDate && line.commitDate < line.receiptDate)
    .join(orders, { on: { orderKey: 'orderKey' }, as: 'order' })
    .groupBy('shipMode')
    .aggregate({
      urgent: filtering(({ order }) => order.priority === '1-URGENT' || order.priority === '2-HIGH', count()),
      others: filtering(({ order }) => order.priority !== '1-URGENT' && order.priority !== '2-HIGH', count()),
    })
    .orderBy('shipMode');

/** How many customers have each number of ordinary orders. */
const q13: Pipeline = ({ customers, orders }) => {
  const ordinary = orders.filter((order) => !/special.*requests/.test(order.comment));
  return customers
    .groupJoin(ordinary, { on: { customerKey: 'customerKey' }, as: 'orders' })
    .groupBy({ orders: (customer) => customer.orders.length })
    .aggregate({ customers: count() })
    .orderBy(desc('customers'), desc('orders'));
};

/** The percentage of a month's revenue that came from promotions. */
const q14: Pipeline = ({ parts, lines }) =>
  lines
    .where(during('shipDate', '1995-09-01', '1995-10-01'))
    .join(parts, { on: { partKey: 'partKey' }, as: 'part' })
    .aggregate({
      promoted: filtering((line) => line.part.type.startsWith('PROMO'), sum(revenueOf)),
      all: sum(revenueOf),
    })
    .map(({ promoted, all }) => ({ percent: (100 * promoted) / all }));

/** The suppliers with a quarter's highest revenue. */
const q15: Pipeline = ({ suppliers, lines }) =>
  lines
    .where(during('shipDate', '1996-01-01', '1996-04-01'))
    .groupBy('supplierKey')
    .aggregate({ revenue: sum(revenueOf) })
    .window({}, { highest: max('revenue') })
    .filter((sales) => sales.revenue === sales.highest)
    .join(suppliers, { on: { supplierKey: 'supplierKey' }, as: 'supplier' })
    .map(({ supplierKey, supplier, revenue }) => ({
      supplierKey,
      name: supplier.name,
      address: supplier.address,
      phone: supplier.phone,
      revenue,
    }))
    .orderBy('supplierKey');

/** How many suppliers without complaints offer each kind of part. */
const q16: Pipeline = ({ parts, suppliers, supplies }) => {
  const wanted = parts
    .where('brand', '!=', 'Brand#45')
    .where({ not: ['type', 'startsWith', 'MEDIUM POLISHED'] })
    .where('size', 'in', [3, 9, 14, 19, 23, 36, 45, 49]);
  const criticised = suppliers.filter((supplier) => /Customer.*Complaints/.test(supplier.comment));
  return supplies
    .antiJoin(criticised, { on: { supplierKey: 'supplierKey' } })
    .join(wanted, { on: { partKey: 'partKey' }, as: 'part' })
    .groupBy({ brand: ['part', 'brand'], type: ['part', 'type'], size: ['part', 'size'] })
    .aggregate({ suppliers: countDistinct('supplierKey') })
    .orderBy(desc('suppliers'), 'brand', 'type', 'size');
};

/** The yearly worth of lines that are under a fifth of their part's usual quantity. */
const q17: Pipeline = ({ parts, lines }) =>
  lines
    .semiJoin(parts.where('brand', '=', 'Brand#23').where('container', '=', 'MED BOX'), { on: { partKey: 'partKey' } })
    .window({ partitionBy: ['partKey'] }, { usual: average('quantity') })
    .filter((line) => line.quantity < 0.2 * line.usual)
    .aggregate({ total: sum('price') })
    .map(({ total }) => ({ yearly: total / 7 }));

/** Orders of more than 300 items, with their customers. */
const q18: Pipeline = ({ customers, orders, lines }) => {
  const large = lines
    .groupBy('orderKey')
    .aggregate({ items: sum('quantity') })
    .where('items', '>', 300);
  return orders
    .join(large, { on: { orderKey: 'orderKey' }, as: 'size' })
    .join(customers, { on: { customerKey: 'customerKey' }, as: 'customer' })
    .map((order) => ({
      name: order.customer.name,
      customerKey: order.customerKey,
      orderKey: order.orderKey,
      orderDate: order.orderDate,
      totalPrice: order.totalPrice,
      items: order.size.items,
    }))
    .orderBy(desc('totalPrice'), 'orderDate', 'orderKey')
    .limit(100);
};

/** The revenue from three kinds of part, flown and handed over in person. */
const q19: Pipeline = ({ parts, lines }) => {
  const kind = (brand: string, containers: string[], largest: number, fewest: number) =>
    ({
      and: [
        [['part', 'brand'], '=', brand],
        [['part', 'container'], 'in', containers],
        [['part', 'size'], 'between', [1, largest]],
        ['quantity', 'between', [fewest, fewest + 10]],
      ],
    }) as const;
  return lines
    .where('shipMode', 'in', ['AIR', 'REG AIR'])
    .where('instruction', '=', 'DELIVER IN PERSON')
    .join(parts, { on: { partKey: 'partKey' }, as: 'part' })
    .where({
      or: [
        kind('Brand#12', ['SM BOX', 'SM CASE', 'SM PACK', 'SM PKG'], 5, 1),
        kind('Brand#23', ['MED BAG', 'MED BOX', 'MED PACK', 'MED PKG'], 10, 10),
        kind('Brand#34', ['LG BOX', 'LG CASE', 'LG PACK', 'LG PKG'], 15, 20),
      ],
    })
    .aggregate({ revenue: sum(revenueOf) });
};

/** Suppliers in Canada who hold over half a year's sales of some forest part. */
const q20: Pipeline = (tables) => {
  const sold = tables.lines
    .where(during('shipDate', '1994-01-01', '1995-01-01'))
    .groupBy('partKey', 'supplierKey')
    .aggregate({ items: sum('quantity') });
  const surplus = tables.supplies
    .semiJoin(tables.parts.where('name', 'startsWith', 'forest'), { on: { partKey: 'partKey' } })
    .join(sold, { on: { partKey: 'partKey', supplierKey: 'supplierKey' }, as: 'sold' })
    .filter((supply) => supply.available > 0.5 * supply.sold.items);
  return suppliersIn(tables, 'CANADA')
    .semiJoin(surplus, { on: { supplierKey: 'supplierKey' } })
    .select('name', 'address')
    .orderBy('name');
};

/** Suppliers in Saudi Arabia, by how often they alone were late in a finished order that had several. */
const q21: Pipeline = (tables) => {
  const heldUpByOne = tables.lines
    .groupBy('orderKey')
    .aggregate({ suppliers: countDistinct('supplierKey'), late: filtering(isLate, countDistinct('supplierKey')) })
    .filter((order) => order.suppliers > 1 && order.late === 1);
  return tables.lines
    .filter(isLate)
    .join(suppliersIn(tables, 'SAUDI ARABIA'), { on: { supplierKey: 'supplierKey' }, as: 'supplier' })
    .semiJoin(tables.orders.where('status', '=', 'F'), { on: { orderKey: 'orderKey' } })
    .semiJoin(heldUpByOne, { on: { orderKey: 'orderKey' } })
    .groupBy({ name: ['supplier', 'name'] })
    .aggregate({ waits: count() })
    .orderBy(desc('waits'), 'name')
    .limit(100);
};

/** Customers with a high balance and no orders, in seven dialling codes. */
const q22: Pipeline = ({ customers, orders }) => {
  const candidates = customers
    .extend({ code: (customer) => customer.phone.slice(0, 2) })
    .where('code', 'in', ['13', '17', '18', '23', '29', '30', '31']);
  const inCredit = candidates.where('balance', '>', 0).aggregate({ mean: average('balance') });
  return candidates
    .crossJoin(inCredit, { as: 'inCredit' })
    .filter((customer) => customer.balance > (customer.inCredit.mean ?? 0))
    .antiJoin(orders, { on: { customerKey: 'customerKey' } })
    .groupBy('code')
    .aggregate({ customers: count(), total: sum('balance') })
    .orderBy('code');
};

/** By the question's number. */
// biome-ignore format: a table
export const PIPELINES: Readonly<Record<number, Pipeline>> = {
  1: q1, 2: q2, 3: q3, 4: q4, 5: q5, 6: q6, 7: q7, 8: q8, 9: q9, 10: q10, 11: q11,
  12: q12, 13: q13, 14: q14, 15: q15, 16: q16, 17: q17, 18: q18, 19: q19, 20: q20, 21: q21, 22: q22,
};

export const QUESTIONS = Object.keys(PIPELINES).map(Number);
