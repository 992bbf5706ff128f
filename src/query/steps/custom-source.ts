import { showCondition } from '../../../planner/explain/show-condition.js';
import { argument } from '../../../planner/expr/param.js';
import type { PlainCondition } from '../../../planner/plan/plain-condition.js';
import { handedTo, type SourceFieldType, type Support } from '../../../planner/plan/provider.js';
import { showValue } from '../../../planner/show-value.js';
import { provideSources } from '../../backends/catalog/sources.js';
import { createStep, type Step } from '../../backends/step.js';
import type { UserFunction } from '../../closures/marks.js';
import { QuernError } from '../../errors.js';
import { type CustomSource, Scan } from '../../feeds/scan.js';
import { sourceOpeners } from '../../operators/sources.js';
import { readColumns } from '../../values/columns.js';
import { badArgument, isPlainObject, readOptions, readSize } from '../arguments.js';
import { readFunction } from '../callbacks.js';
import { copyData } from '../copy.js';
import { FIRST_PARAM, textOf } from '../params.js';

const MEMBERS = ['label', 'size', 'columns', 'accepts', 'scan'];

/** Checks what `source` is given, and makes its step. */
export function customStep(definition: unknown): Step {
  if (!isPlainObject(definition)) {
    throw badArgument('source', 'the argument', definition, 'Pass an object literal, as in { label, accepts, scan }.');
  }
  const given = readOptions(definition, MEMBERS, 'source');
  const { label } = given;
  if (typeof label !== 'string' || label.trim() === '') {
    throw badArgument('source', 'label', label, "Pass a name for explain() and errors, such as 'orders API'.");
  }
  const step = `source ${showValue(label)}`;
  const scan = readFunction(given.scan, step, 'scan');
  const accepts = given.accepts === undefined ? undefined : readFunction(given.accepts, step, 'accepts');
  const size = given.size === undefined ? undefined : readSize(given.size, 0, step, 'size');
  const types = given.columns === undefined ? undefined : fieldTypesOf(given.columns, step);

  const source: CustomSource = {
    label,
    size,
    takesLimit: true,
    typeOf: (name) => types?.get(name),
    ...(accepts && { accepts: (condition) => answerOf(accepts.bind(definition), condition, step) }),
    start(node, args) {
      const handed = copyData(handedTo(node, args)) as object;
      return new Scan(step, size, (signal) => scan.call(definition, { ...handed, signal }));
    },
  };
  provideSources();
  sourceOpeners.custom = (node, args) => argument<Scan>(node.source, args).open();
  const node = { op: 'source', step: 'source', kind: 'custom', source: FIRST_PARAM, opener: textOf(scan) } as const;
  return createStep(node, [source], []);
}

function fieldTypesOf(columns: unknown, step: string): Map<string, SourceFieldType> {
  const plain = readColumns(columns, step).filter(({ isList, decimal, json }) => !isList && !decimal && !json);
  return new Map(plain.map((column) => [column.name, column]));
}

function answerOf(accepts: UserFunction, condition: PlainCondition, step: string): Support {
  const answer = accepts(copyData(condition));
  if (answer === 'exact' || answer === 'inexact' || answer === false) return answer;
  throw new QuernError(
    'BAD_SOURCE',
    `${step}: accepts gave ${showValue(answer)} for ${showCondition(condition)}. It must give 'exact', 'inexact' or false.`,
  );
}
