/** Changes of the clocks that are easy to get wrong, each with its zone. */
export const CHANGES = [
  ['a day of 23 hours', 'America/New_York', '2024-03-10T07:00Z'],
  ['a day of 25 hours', 'America/New_York', '2024-11-03T06:00Z'],
  ['no midnight', 'America/Sao_Paulo', '2018-11-04T03:00Z'],
  ['the last hour twice', 'America/Sao_Paulo', '2019-02-17T02:00Z'],
  ['two midnights', 'America/Havana', '2020-11-01T05:00Z'],
  ['a month without its first midnight', 'America/Asuncion', '2017-10-01T04:00Z'],
  ['no last hour', 'Asia/Dhaka', '2009-06-19T17:00Z'],
  ['back into yesterday', 'America/St_Johns', '2009-11-01T02:31Z'],
  ['half an hour forward', 'Australia/Lord_Howe', '2019-10-05T15:30Z'],
  ['half an hour back', 'Australia/Lord_Howe', '2019-04-06T15:00Z'],
  ['a change at a quarter to the hour', 'Pacific/Chatham', '2019-09-28T14:00Z'],
  ['a quarter of an hour forward at New Year', 'Asia/Kathmandu', '1985-12-31T18:30Z'],
  ['a whole day skipped', 'Pacific/Apia', '2011-12-30T10:00Z'],
  ['summer time before 1970', 'Europe/London', '1960-04-10T02:00Z'],
  ['a jump over midnight', 'America/Toronto', '1919-03-31T04:30Z'],
  ['an offset with seconds', 'America/New_York', '1883-11-18T17:00Z'],
  ['no change, at New Year', 'Asia/Kolkata', '2020-12-31T18:30Z'],
  ['a fixed offset, at a leap day', '-03:30', '2024-03-01T03:30Z'],
  ['the start of 1970', 'UTC', '1970-01-01T00:00Z'],
];

export const UNITS = ['year', 'quarter', 'month', 'week', 'day', 'hour', 'minute'];
export const PARTS = ['year', 'quarter', 'month', 'day', 'weekday', 'hour', 'minute'];

const MINUTES = [0, 1, 10, 20, 45, 60, 75, 130, 720, 1440, 4000];

/** Rows with dates on both sides of a time, and one without. */
export function rowsAround(time: string) {
  const distances = [...MINUTES.map((minutes) => minutes * 60_000), ...MINUTES.map((minutes) => -1 - minutes * 60_000)];
  return [...distances.map((distance) => new Date(Date.parse(time) + distance)), undefined].map((at, id) => ({
    id,
    at,
  }));
}

/** Every selector of `at` in a zone, as a library makes them. */
export function selectorsBy({ startOf, datePart }, timeZone: string) {
  return Object.fromEntries([
    ...UNITS.map((unit) => [`start of ${unit}`, startOf(unit, 'at', { timeZone })]),
    ...PARTS.map((part) => [part, datePart(part, 'at', { timeZone })]),
    ['start of week from Sunday', startOf('week', 'at', { timeZone, weekStart: 'sunday' })],
  ]);
}
