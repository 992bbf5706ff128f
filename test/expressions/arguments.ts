/** Gathers a run's arguments while a test writes a piece of a plan by hand. */
export function createArguments() {
  const args = [];
  const param = (value) => ({ param: args.push(value) - 1 });
  const callback = (fn) => ({ source: String(fn), fn: param(fn) });
  const call = (fn) => ({ kind: 'call', callback: callback(fn) });
  return { args, param, callback, call };
}
