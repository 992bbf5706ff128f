import { Random } from './random.js';
import type { Data, Row } from './schema.js';
import {
  COLOURS,
  CONTAINERS,
  INSTRUCTIONS,
  NATIONS_BY_REGION,
  PART_TYPES,
  PRIORITIES,
  SEGMENTS,
  SHIP_MODES,
} from './words.js';

/** About 600,000 lines. A scale of 1 has six million. */
export const DEFAULT_SCALE = 0.1;

const NATIONS = 25;
const SUPPLIERS_OF_A_PART = 4;

const DAY_MS = 86_400_000;
const FIRST_ORDER_DAY = Date.UTC(1992, 0, 1) / DAY_MS;
const LAST_ORDER_DAY = Date.UTC(1998, 7, 2) / DAY_MS;
/** The day on which the data was taken: what ships later is still open. */
const TODAY = Date.UTC(1995, 5, 17) / DAY_MS;

/** Parts that some question asks for, and that chance alone would leave out of a small catalogue. */
const RARE_PARTS: Partial<Row<'parts'>>[] = [
  { type: 'LARGE PLATED BRASS', size: 15 },
  { type: 'ECONOMY ANODIZED STEEL' },
  { maker: 'Manufacturer#2', brand: 'Brand#23', container: 'MED BOX', size: 7 },
  { maker: 'Manufacturer#1', brand: 'Brand#12', container: 'SM CASE', size: 3 },
  { maker: 'Manufacturer#3', brand: 'Brand#34', container: 'LG PACK', size: 12 },
];
const COPIES_OF_A_RARE_PART = 4;

/** Makes the eight tables. The same scale and seed give the same rows. */
export function generate(scale = DEFAULT_SCALE, seed = 1): Data {
  if (!(scale > 0 && Number.isFinite(scale))) throw new Error(`The scale is ${scale}. Give a number above 0.`);
  const random = new Random(seed);
  const rows = <T>(atScaleOne: number, make: (random: Random, key: number) => T): T[] =>
    Array.from({ length: Math.max(NATIONS, Math.round(atScaleOne * scale)) }, (_, index) => make(random, index + 1));

  const regions = Object.keys(NATIONS_BY_REGION).map((name, regionKey) => ({
    regionKey,
    name,
    comment: random.words(30, 115),
  }));
  const nations = Object.values(NATIONS_BY_REGION)
    .flatMap((names, regionKey) => names.map((name) => ({ name, regionKey })))
    .map(({ name, regionKey }, nationKey) => ({ nationKey, name, regionKey, comment: random.words(30, 115) }));
  const suppliers = rows(10_000, makeSupplier);
  const customers = rows(150_000, makeCustomer);
  const parts = rows(200_000, makePart);
  const supplies = parts.flatMap((part) => makeSupplies(random, part.partKey, suppliers.length));

  const data: Data = { regions, nations, suppliers, customers, parts, supplies, orders: [], lines: [] };
  const clerks = rows(1000, (_, key) => numbered('Clerk', key));
  for (let index = 0; index < customers.length * 10; index++) addOrder(random, data, index, random.pick(clerks));
  return data;
}

function numbered(what: string, key: number): string {
  return `${what}#${String(key).padStart(9, '0')}`;
}

/** Its first two digits tell the nation. */
function makePhone(random: Random, nationKey: number): string {
  return [nationKey + 10, random.between(100, 999), random.between(100, 999), random.between(1000, 9999)].join('-');
}

function makeSupplier(random: Random, supplierKey: number): Row<'suppliers'> {
  // The first ones take a nation each, so that none is without a supplier.
  const nationKey = supplierKey <= NATIONS ? supplierKey - 1 : random.between(0, NATIONS - 1);
  const hasComplaints = supplierKey % 1000 === 7;
  return {
    supplierKey,
    name: numbered('Supplier', supplierKey),
    address: random.words(10, 40),
    nationKey,
    phone: makePhone(random, nationKey),
    balance: random.hundredths(-99_999, 999_999),
    comment: hasComplaints ? `Customer ${random.words(5, 60)} Complaints` : random.words(25, 100),
  };
}

function makeCustomer(random: Random, customerKey: number): Row<'customers'> {
  const nationKey = random.between(0, NATIONS - 1);
  return {
    customerKey,
    name: numbered('Customer', customerKey),
    address: random.words(10, 40),
    nationKey,
    phone: makePhone(random, nationKey),
    balance: random.hundredths(-99_999, 999_999),
    segment: random.pick(SEGMENTS),
    comment: random.words(30, 115),
  };
}

function makePart(random: Random, partKey: number): Row<'parts'> {
  const maker = random.between(1, 5);
  const part = {
    partKey,
    name: Array.from({ length: 5 }, () => random.pick(COLOURS)).join(' '),
    maker: `Manufacturer#${maker}`,
    brand: `Brand#${maker}${random.between(1, 5)}`,
    type: random.pick(PART_TYPES),
    size: random.between(1, 50),
    container: random.pick(CONTAINERS),
    retailPrice: random.hundredths(90_000, 210_000),
    comment: random.words(5, 22),
  };
  return Object.assign(part, RARE_PARTS[Math.floor((partKey - 1) / COPIES_OF_A_RARE_PART)]);
}

function makeSupplies(random: Random, partKey: number, suppliers: number): Row<'supplies'>[] {
  const first = random.between(0, suppliers - 1);
  // The steps never come round to the first, so a part's suppliers all differ.
  const step = random.between(1, Math.floor(suppliers / SUPPLIERS_OF_A_PART));
  return Array.from({ length: SUPPLIERS_OF_A_PART }, (_, index) => ({
    partKey,
    supplierKey: ((first + index * step) % suppliers) + 1,
    available: random.between(1, 9999),
    cost: random.hundredths(100, 100_000),
    comment: random.words(50, 200),
  }));
}

function addOrder(random: Random, data: Data, index: number, clerk: string): void {
  // Keys have gaps: eight are used of each 32.
  const orderKey = Math.floor(index / 8) * 32 + (index % 8) + 1;
  const day = random.between(FIRST_ORDER_DAY, LAST_ORDER_DAY);
  // An order of more than 300 items is otherwise too rare for a small scale to have one.
  const isBulk = index % 50_000 === 100;
  const lines = Array.from({ length: isBulk ? 7 : random.between(1, 7) }, (_, place) =>
    makeLine(random, data, { orderKey, day, lineNumber: place + 1, quantity: random.between(isBulk ? 44 : 1, 50) }),
  );
  const total = lines.reduce((sum, line) => sum + line.price * (1 - line.discount) * (1 + line.tax), 0);
  const open = lines.filter((line) => line.status === 'O').length;

  data.lines.push(...lines);
  data.orders.push({
    orderKey,
    customerKey: pickBuyer(random, data.customers.length),
    status: open === 0 ? 'F' : open === lines.length ? 'O' : 'P',
    totalPrice: Math.round(total * 100) / 100,
    orderDate: new Date(day * DAY_MS),
    priority: random.pick(PRIORITIES),
    clerk,
    shipPriority: 0,
    comment: random.words(20, 78),
  });
}

/** Every third customer has never ordered. */
function pickBuyer(random: Random, customers: number): number {
  const key = random.between(1, customers);
  return key % 3 === 0 ? pickBuyer(random, customers) : key;
}

function makeLine(
  random: Random,
  { parts, supplies }: Data,
  { orderKey, day, lineNumber, quantity }: { orderKey: number; day: number; lineNumber: number; quantity: number },
): Row<'lines'> {
  const { partKey, supplierKey } = random.pick(supplies);
  const shipDay = day + random.between(1, 121);
  const receiptDay = shipDay + random.between(1, 30);
  return {
    orderKey,
    partKey,
    supplierKey,
    lineNumber,
    quantity,
    price: Math.round(quantity * parts[partKey - 1].retailPrice * 100) / 100,
    discount: random.hundredths(0, 10),
    tax: random.hundredths(0, 8),
    returnFlag: receiptDay > TODAY ? 'N' : random.oneIn(2) ? 'R' : 'A',
    status: shipDay > TODAY ? 'O' : 'F',
    shipDate: new Date(shipDay * DAY_MS),
    commitDate: new Date((day + random.between(30, 90)) * DAY_MS),
    receiptDate: new Date(receiptDay * DAY_MS),
    instruction: random.pick(INSTRUCTIONS),
    shipMode: random.pick(SHIP_MODES),
    comment: random.words(10, 43),
  };
}
