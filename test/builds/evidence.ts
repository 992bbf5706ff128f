// Goes through the same build as the behaviour tests, and tells what that build did to a callback.
import { of } from 'quern';

function canGenerateCode(): boolean {
  try {
    return new Function('return true')();
  } catch {
    return false;
  }
}

export function gatherEvidence() {
  const callback = (longName) => ({ ...longName, city: longName.address?.city });
  const plan = of({ a: 1 })
    .map((row) => ({ b: row.a }))
    .filter((row) => row.b > 0)
    .plan();
  return { text: callback.toString(), canGenerateCode: canGenerateCode(), rewrites: plan.rewrites.length };
}
