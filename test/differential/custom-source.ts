import { source } from '../../src/index.js';
import { model } from './model/index.js';

const kindOf = (value) => (value instanceof Date ? 'date' : typeof value);

/** The fields whose values are all of one plain type. */
function columnsOf(rows) {
  const names = new Set(rows.flatMap(Object.keys));
  const typed = [...names].flatMap((name) => {
    const present = rows.map((row) => row[name]).filter((value) => value !== undefined && value !== null);
    const [kind, another] = new Set(present.map(kindOf));
    const isPlain = another === undefined && ['string', 'number', 'bigint', 'boolean', 'date'].includes(kind);
    return isPlain ? [[name, present.length < rows.length ? `${kind}?` : kind]] : [];
  });
  return typed.length === 0 ? undefined : Object.fromEntries(typed);
}

/** A source that gives as little as its answers allow or, where it is inexact, some rows too many. */
export function customSource(rows, answers, isTyped: boolean, isAsync: boolean) {
  const answerFor = (condition) => answers[Array.isArray(condition) ? Number(condition[1] !== '=') : 2];

  function* scan({ columns, conditions, limit = Infinity }) {
    let given = 0;
    for (const [position, row] of rows.entries()) {
      const tested = conditions.filter((condition) => answerFor(condition) === 'exact' || position % 2 === 1);
      if (model.from([row]).where({ and: tested }).count() === 0) continue;
      if (given++ === limit) return;
      yield Object.fromEntries(Object.entries(row).filter(([name]) => columns?.includes(name) ?? true));
    }
  }
  async function* scanLater(request) {
    yield* scan(request);
  }
  const columns = isTyped ? columnsOf(rows) : undefined;
  return source({ label: 'custom', columns, accepts: answerFor, scan: isAsync ? scanLater : scan });
}
