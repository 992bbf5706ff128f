import { createStep, type Step } from '../../backends/step.js';
import { Pipeline } from '../pipeline.js';
import { withSettingsOfInput } from '../settings.js';
import { NO_VALUES } from '../steps/shapes.js';
import { fromStep } from '../steps/source.js';

/** Adds a step that has other inputs. Those that are queries join the plan, and bring their settings. */
export function addStepWithInputs(
  query: Pipeline,
  step: string,
  others: unknown[],
  stepOf: (inputs: Step[]) => Step,
): Pipeline {
  const inputs = [query.root];
  let { settings } = query;
  for (const other of others) {
    if (other instanceof Pipeline) {
      inputs.push(other.root);
      settings = withSettingsOfInput(settings, other.settings);
    } else {
      inputs.push(fromStep(other, step));
    }
  }
  return new Pipeline(stepOf(inputs), settings);
}

export function combine(query: Pipeline, op: 'concat' | 'intersect' | 'except' | 'zip', others: unknown[]): Pipeline {
  // The number of inputs is part of the key, since a concat may have any number.
  return addStepWithInputs(query, op, others, (inputs) =>
    createStep({ op, step: op }, NO_VALUES, inputs, `${inputs.length}`),
  );
}
