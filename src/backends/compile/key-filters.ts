import { KeyLookUp } from '../../operators/key-filter.js';
import { integerBitsOf, passedKeysIn } from '../../operators/passed-keys.js';
import type { Code } from './code.js';
import type { Emitter } from './emitter.js';
import { compileValue } from './expressions.js';
import { eachInputRow } from './streaming-steps.js';

export const emitKeyFilter: Emitter<'keyFilter'> = (node, emitting) => {
  const { code, consume } = emitting;
  const passed = code.value('passed', code.call(passedKeysIn, code.constant(node.passedKeys), 'args'));
  const bitTests = node.keys.map((_key, part) => bitTest(code, code.call(integerBitsOf, passed, String(part))));
  const lookUp = node.onlyIntegers
    ? undefined
    : code.value('lookUp', code.create(KeyLookUp, code.constant(node), passed));

  eachInputRow(node, emitting, (row) => {
    const mayMatch = code.variable('mayMatch', 'true');
    code.block('try', () => {
      const parts = node.keys.map((key) => code.variable('key', compileValue(code, key, row)));
      const tests = parts.map((part, at) => `(!(${isInteger(part)}) || ${bitTests[at]?.(part)})`);
      const isJudged = parts.length === 1 ? isInteger(parts[0] as string) : 'false';
      if (lookUp) tests.push(`(${isJudged} || !${lookUp}.isOn || ${lookUp}.mayMatch([${parts.join(', ')}]))`);
      code.line(`${mayMatch} = ${tests.join(' && ')};`);
    });
    code.line('catch {}');
    code.block(`if (${mayMatch})`, () => consume(row));
  });
};

function isInteger(value: string): string {
  return `typeof ${value} === 'number' && (${value} | 0) === ${value}`;
}

/** Reads some `IntegerBits` into variables here, and gives what writes `mayHave` for them. */
function bitTest(code: Code, bitsText: string): (integer: string) => string {
  const bits = code.value('bits', bitsText);
  const [least, greatest, mask] = ['least', 'greatest', 'mask'].map((name) => code.value(name, `${bits}.${name} | 0`));
  const words = code.value('words', `${bits}.words`);
  return (integer) =>
    `((${words}[(${integer} & ${mask}) >>> 5] >>> ${integer}) & 1) === 1 && ${integer} >= ${least} && ${integer} <= ${greatest}`;
}
