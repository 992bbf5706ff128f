import { showLabel } from './describe.js';
import { summarise } from './notes.js';
import type { PlanReport, PlanTree } from './report.js';

/**
 * Whatever Mermaid could take for its own syntax, HTML, Markdown, maths or a directive. A colon matters only where it
 * could start an icon's name or a style's value.
 */
const SPECIAL = /["#%&<>`\\$*_;\p{Cc}\u2028\u2029]|:(?! )/gu;

/**
 * A report as a Mermaid flowchart: the two plans side by side, with the rewrites and what was blocked as notes.
 * @example renderMermaid(report) // 'flowchart TB\n  subgraph written ["As written"]\n…'
 */
export function renderMermaid({ written, optimized, rewrites, blocked }: PlanReport): string {
  const chart = new Flowchart();
  chart.addPlan('written', 'As written', written, '  ');
  chart.addPlan('optimized', 'As it runs', optimized, '  ');

  const made = summarise(rewrites);
  const held = summarise(blocked);
  chart.addNote('rewrites', 'Rewrites', [
    ...made.shown.map(({ note, times }) => note.description + times),
    ...made.overflow,
  ]);
  chart.addNote('blocked', 'Blocked', [
    ...held.shown.map(({ note, times }) => `${note.step}${times}: ${note.reason} ${note.fix}`),
    ...held.overflow,
  ]);
  return chart.lines.join('\n');
}

class Flowchart {
  readonly lines = ['flowchart TB'];
  private steps = 0;

  /** Gives the id of the plan's last step. */
  addPlan(id: string, title: string, root: PlanTree, indent: string): string {
    const inner = `${indent}  `;
    const rootId = this.nextId();
    this.lines.push(`${indent}subgraph ${id} [${quote([title])}]`, `${inner}direction TB`);

    // The loop also visits what is appended while it runs.
    const queue = [{ step: root, stepId: rootId }];
    for (const { step, stepId } of queue) {
      const label = quote([showLabel(step), ...(step.text?.split(/\r?\n/) ?? [])]);
      this.lines.push(`${inner}${stepId}${step.inputs.length === 0 ? `([${label}])` : `[${label}]`}`);
      if (step.remote) {
        const lastId = this.addPlan(`${stepId}remote`, step.detail, step.remote, inner);
        this.lines.push(`${inner}${lastId} -.-> ${stepId}`);
      }
      for (const [position, input] of step.inputs.entries()) {
        const inputId = this.nextId();
        queue.push({ step: input, stepId: inputId });
        this.lines.push(`${inner}${inputId} -->${position === 0 ? '' : `|input ${position + 1}|`} ${stepId}`);
      }
    }
    this.lines.push(`${indent}end`);
    return rootId;
  }

  addNote(id: string, title: string, lines: readonly string[]): void {
    if (lines.length > 0) this.lines.push(`  ${id}[${quote([title, ...lines])}]`);
  }

  private nextId(): string {
    return `n${this.steps++}`;
  }
}

function quote(lines: readonly string[]): string {
  return `"${lines.map((line) => line.replace(SPECIAL, (character) => `#${character.charCodeAt(0)};`)).join('<br/>')}"`;
}
