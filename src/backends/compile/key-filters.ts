import { areBitsEnough, keysToTest, staysOn, TRIAL_ROWS } from '../../operators/key-filter.js';
import { integerBitsOf } from '../../operators/passed-keys.js';
import type { Code } from './code.js';
import { type Emitter, eachInputRow } from './emitter.js';
import { compileValue } from './expressions.js';
import { callWithParts, isIntegerText, onceForEachText } from './join-keys.js';
import type { Row } from './rows.js';

export const emitKeyFilter: Emitter<'keyFilter'> = (node, emitting) => {
  const { code, consume } = emitting;
  const passed = code.value('passed', code.call(keysToTest, code.constant(node), 'args'));
  const bitTests = node.keys.map((_key, part) => bitTest(code, code.call(integerBitsOf, passed, String(part))));
  const isOn = code.variable('isOn', `${passed} !== undefined`);
  const untried = code.variable('untried', String(TRIAL_ROWS));
  const dropped = code.variable('dropped', '0');

  const verdictOn = (row: Row): string => {
    const parts = node.keys.map((key) => compileValue(code, key, row));
    const tests = parts.map((part, at) => `(!(${isIntegerText(part)}) || ${bitTests[at]?.(part)})`);
    if (node.onlyIntegers) return tests.join(' && ');
    const isJudged = areBitsEnough(node) ? parts.map(isIntegerText).join(' && ') : 'false';
    const lookUp = onceForEachText(code, parts, `Number(${callWithParts(`${passed}.mayMatch`, parts)})`);
    return [...tests, `(${isJudged} || ${lookUp} === 1)`].join(' && ');
  };

  eachInputRow(node, emitting, (row) => {
    const isKept = code.variable('isKept', 'true');
    code.block(`if (${isOn})`, () => {
      code.block('try', () => code.line(`${isKept} = ${verdictOn(row)};`));
      code.line('catch {}');
      code.block(`if (${untried} > 0)`, () => {
        code.line(`if (!${isKept}) ${dropped}++;`);
        code.line(`if (--${untried} === 0) ${isOn} = ${code.call(staysOn, code.constant(node), dropped)};`);
      });
    });
    code.block(`if (${isKept})`, () => consume(row));
  });
};

/** Reads some `IntegerBits` into variables here, and gives what writes `mayHave` for them. */
function bitTest(code: Code, bitsText: string): (integer: string) => string {
  const bits = code.value('bits', bitsText);
  const [least, greatest, mask] = ['least', 'greatest', 'mask'].map((name) => code.value(name, `${bits}.${name} | 0`));
  const words = code.value('words', `${bits}.words`);
  return (integer) =>
    `((${words}[(${integer} & ${mask}) >>> 5] >>> ${integer}) & 1) === 1 && ${integer} >= ${least} && ${integer} <= ${greatest}`;
}
