import { type Effect, isUnseen, type ParameterUse, type Readable, type Reading } from '../read/reading.js';

/** What a call that cannot be seen in the source turns out to be. */
export type Callee =
  /** A standard function without effects under another name, or a regex that keeps no position. */
  | { readonly kind: 'harmless' }
  /** A helper that is being followed already. It adds no effect to those that it has. */
  | { readonly kind: 'recursion' }
  /** It has a reading if the plugin marked it, with a callee for each effect of that. */
  | {
      readonly kind: 'helper';
      readonly reading?: Reading;
      readonly vouched?: boolean | undefined;
      readonly callees: readonly (Callee | undefined)[];
    };

/** What following one call showed: either that it is proven, with its reading if it has one, or the effect that stays. */
type Followed = { readonly proven: Readable | undefined } | { readonly stays: Effect };

/**
 * The reading of a function together with its helpers. A call of a proven helper is no effect, and a row that is handed
 * to one has only those fields read that the helper reads. Any other call stays as it is, so `pure` still covers it.
 */
export function linked(reading: Readable, callees: readonly (Callee | undefined)[]): Readable {
  const effects: Effect[] = [];
  const helpers = new Map<string, Readable | undefined>();
  let helperCall: string | undefined;
  for (const [position, effect] of reading.effects.entries()) {
    const callee = callees[position];
    const followed = callee === undefined ? { stays: effect } : follow(effect, callee);
    if ('stays' in followed) {
      effects.push(followed.stays);
    } else if (callee?.kind !== 'harmless') {
      helpers.set(JSON.stringify(effect.path), followed.proven);
      helperCall ??= effect.text;
    }
  }
  const parameters = reading.parameters.map((use) => withReadsOfHelpers(use, helpers));
  return { ...reading, effects, parameters, ...(helperCall !== undefined && { helperCall }) };
}

function follow(call: Effect, callee: Callee): Followed {
  if (callee.kind !== 'helper') return { proven: undefined };
  const { reading, vouched, callees } = callee;
  if (!reading?.readable) return vouched ? { proven: undefined } : { stays: call };

  const helper = linked(reading, callees);
  const effect = helper.effects.find((each) => !isUnseen(each)) ?? (vouched ? undefined : helper.effects[0]);
  if (effect === undefined) return { proven: helper };
  const helpers = [(call.path ?? []).join('.'), ...(effect.inside?.helpers ?? [])];
  return { stays: { ...call, inside: { helpers, effect: effect.inside?.effect ?? effect } } };
}

function withReadsOfHelpers(use: ParameterUse, helpers: ReadonlyMap<string, Readable | undefined>): ParameterUse {
  if (use.handedTo === undefined) return use;
  const fields = new Set(use.fields);
  for (const { path, position } of use.handedTo) {
    const helper = helpers.get(JSON.stringify(path));
    const inner = helper?.parameters[position];
    if (helper === undefined || inner?.escape !== undefined) return use;
    for (const name of inner?.fields ?? []) fields.add(name);
  }
  return { fields: [...fields] };
}
