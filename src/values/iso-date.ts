const DAY = /(\d{4})-(\d\d)-(\d\d)/.source;
const TIME = /(\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?/.source;
const ZONE = /Z|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?/.source;
const ISO_DATE = new RegExp(`^${DAY}(?:[T ]${TIME} ?(?:${ZONE})?)?$`, 'i');

/**
 * Reads an ISO 8601 date or time. Unlike `new Date(text)`, it takes one without a zone as UTC, and refuses 30 February.
 */
export function parseIsoDate(text: string): Date | undefined {
  const parts = ISO_DATE.exec(text);
  if (parts === null) return undefined;
  const [, year, month, day, hour = 0, minute = 0, second = 0, fraction = '', sign, zoneHour = 0, zoneMinute = 0] =
    parts;

  const date = new Date(0);
  date.setUTCFullYear(Number(year), Number(month) - 1, Number(day));
  if (date.getUTCMonth() !== Number(month) - 1) return undefined;
  if (Number(hour) > 23 || Number(minute) > 59 || Number(second) > 59) return undefined;

  const zoneOffset = (sign === '-' ? -1 : 1) * (Number(zoneHour) * 60 + Number(zoneMinute));
  const millisecond = Number(fraction.slice(0, 3).padEnd(3, '0'));
  date.setUTCHours(Number(hour), Number(minute) - zoneOffset, Number(second), millisecond);
  return date;
}
