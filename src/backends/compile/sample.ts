import { Sampler } from '../../operators/sample.js';
import type { Emitter } from './emitter.js';
import { loopOverPositions } from './loops.js';
import { realize } from './rows.js';
import { eachInputRow } from './streaming-steps.js';

/** A row that loses its draw is never built. */
export const emitSample: Emitter<'sample'> = (node, emitting) => {
  const { code, consume } = emitting;
  const sampler = code.value('sampler', code.create(Sampler, code.constant(node), 'args'));
  eachInputRow(node, emitting, (row) => {
    code.block(`if (${sampler}.draws())`, () => code.line(`${sampler}.hold(${realize(code, row).variable});`));
  });
  const rows = code.value('rows', `${sampler}.rows()`);
  loopOverPositions(code, '0', [`${rows}.length`], (position) => {
    consume({ variable: code.value('row', `${rows}[${position}]`) });
  });
};
