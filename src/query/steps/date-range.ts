import { createStep, type Step } from '../../backends/step.js';
import { DateRange } from '../../values/date-range.js';
import { type Zone, zoneNamed } from '../../values/zones.js';
import { readOptions, readSize } from '../arguments.js';
import { FIRST_PARAM } from '../params.js';
import { readTime, readUnit, readZoneName, TIME_UNITS } from '../time-arguments.js';

/** Makes the source of `dateRange`. It has no `makers`, since it runs none of the user's code. */
export function dateRangeStep(start: unknown, end: unknown, unit: unknown, options?: unknown): Step {
  const name = 'dateRange';
  const { step = 1, timeZone } = readOptions(options, ['step', 'timeZone'], name);
  const dates = new DateRange(
    readTime(start, name, 'the start'),
    readTime(end, name, 'the end'),
    readUnit(unit, TIME_UNITS, name, 'the unit'),
    readSize(step, 1, name, 'step'),
    zoneNamed(readZoneName(timeZone, name)) as Zone,
  );
  return createStep({ op: 'source', step: name, kind: 'iterable', source: FIRST_PARAM, makers: [] }, [dates], [], name);
}
