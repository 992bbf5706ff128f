import { analyzeQuery, explainQuery, planQuery } from '../../backends/inspect.js';
import type { Step } from '../../backends/step.js';
import { readChoice, readOptions } from '../arguments.js';
import { collectStep, fixedCollectStep } from '../steps/terminals.js';
import type { MethodGroup } from './method-group.js';

export const inspection = {
  terminals: {
    explain(options?: unknown): string {
      const given = readOptions(options, ['format', 'collector'], 'explain');
      const format = readChoice(given.format, ['text', 'mermaid'], 'explain', 'format') ?? 'text';
      return explainQuery(inspectedRoot(this.root, given.collector), this.settings, format);
    },

    plan(options?: unknown): unknown {
      const { collector } = readOptions(options, ['collector'], 'plan');
      return planQuery(inspectedRoot(this.root, collector), this.settings);
    },

    analyze(options?: unknown): unknown {
      const { collector } = readOptions(options, ['collector'], 'analyze');
      return analyzeQuery(inspectedRoot(this.root, collector), this.settings);
    },
  },
} satisfies MethodGroup;

function inspectedRoot(rows: Step, collector: unknown): Step {
  if (collector === undefined) return fixedCollectStep(rows, 'toArray', 'toArray');
  return collectStep(rows, 'collect', collector);
}
