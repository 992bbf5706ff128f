import { Sampler } from '../../operators/sample.js';
import { type Emitter, eachInputRow } from './emitter.js';
import { loopOverArray } from './loops.js';
import { realize } from './rows.js';

/** A row that loses its draw is never built. */
export const emitSample: Emitter<'sample'> = (node, emitting) => {
  const { code, consume } = emitting;
  const sampler = code.value('sampler', code.create(Sampler, code.constant(node), 'args'));
  eachInputRow(node, emitting, (row) => {
    code.block(`if (${sampler}.draws())`, () => code.line(`${sampler}.hold(${realize(code, row).variable});`));
  });
  const rows = code.value('rows', `${sampler}.rows()`);
  loopOverArray(code, rows, consume);
};
