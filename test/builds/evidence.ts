// Goes through the same build as the behaviour tests, and tells what that build did to a callback.
import { of } from 'quern';
import { stamps } from '../../src/closures/stamp.js';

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
  const isMarked = stamps.siteOf(callback) !== undefined;
  return { isMarked, text: callback.toString(), canGenerateCode: canGenerateCode(), rewrites: plan.rewrites.length };
}
