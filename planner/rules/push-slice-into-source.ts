import { match } from 'ts-pattern';
import { type Rule, rule } from './rule.js';

/**
 * Reads just the wanted stretch of an array or range, so that a skip takes no time.
 *
 * Safe because both are read by position, and passing over a position runs no code. Any other source must be pulled.
 */
export const pushSliceIntoSource: Rule = rule('push-slice-into-source', ['slice'], (slice, context) =>
  match(slice.inputs[0])
    .with({ op: 'source', kind: 'array' }, { op: 'range' }, (source) => {
      if (source.bounds !== undefined) return slice;
      context.rewrote(`${context.show(slice)} is read straight from ${context.show(source)} by position.`);
      const { start, end } = slice;
      return { ...source, bounds: { ...(start && { start }), ...(end && { end }) } };
    })
    .otherwise(() => slice),
);
