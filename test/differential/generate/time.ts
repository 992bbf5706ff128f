import type { Dice } from './dice.js';
import type { Typed } from './expressions.js';
import type { Shape } from './shapes.js';

const UNITS = ['year', 'quarter', 'month', 'week', 'day', 'hour', 'minute'];
const PARTS = ['year', 'quarter', 'month', 'day', 'weekday', 'hour', 'minute'];
const ZONES = ['America/Sao_Paulo', 'Australia/Lord_Howe', 'Asia/Kathmandu', '-03:30'];

export const DATE: Shape = { kind: 'date' };

const zone = (dice: Dice) => (dice.chance(50) ? [`timeZone: '${dice.pick(ZONES)}'`] : []);

/** `startOf` or `datePart` of a selector, whichever gives a shape that passes the test. */
export function calendarSelector(dice: Dice, date: Typed, test: (shape: Shape) => unknown): Typed | undefined {
  const { optional } = date.shape;
  const week = dice.chance(30) ? ["weekStart: 'sunday'"] : [];
  const start = `startOf('${dice.pick(UNITS)}', ${date.text}, { ${[...zone(dice), ...week]} })`;
  const part = `datePart('${dice.pick(PARTS)}', ${date.text}, { ${zone(dice)} })`;
  const both: Typed[] = [
    { text: start, shape: { kind: 'date', optional } },
    { text: part, shape: { kind: 'number', optional } },
  ];
  return dice.shuffled(both).find(({ shape }) => test(shape));
}

/** About `size` dates, around a month's end or a change of the clocks. */
export function dateRangeText(dice: Dice, size: number): string {
  const [unit, hours] = dice.pick([
    ['hour', 1],
    ['day', 24],
    ['week', 168],
    ['month', 730],
  ]);
  const start = Date.parse(dice.pick(['2018-11-02T03:00Z', '2019-10-05T13:30Z', '1969-10-31T12:00Z']));
  const step = dice.pick([1, 1, 2]);
  const end = start + size * step * hours * 3_600_000;
  return `dateRange(new Date(${start}), new Date(${end}), '${unit}', { ${[`step: ${step}`, ...zone(dice)]} })`;
}
