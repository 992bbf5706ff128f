// Lengths of time, in milliseconds.

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** The furthest that a `Date` can be from 1970. */
export const MAX_TIME = 8.64e15;
