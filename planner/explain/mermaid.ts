import { showLabel } from './describe.js';
import { summarise } from './notes.js';
import type { PlanReport, PlanTree } from './report.js';
import { showCount } from './show-list.js';

/**
 * Whatever Mermaid could take for its own syntax, HTML, Markdown, maths or a directive. A colon matters only where it
 * could start an icon's name or a style's value. Any line that holds `direction LR` is read as that statement.
 */
const SPECIAL = /["#%&<>`\\$*_;\p{Cc}\u2028\u2029]|:(?! )|(?<=direction)\s/gu;

/** Of each plan. Mermaid refuses a chart of more than 500 edges or 50,000 characters. */
const MAX_STEPS = 100;

/** A report as a Mermaid flowchart: the two plans side by side, with the rewrites and what was blocked as notes. */
export function renderMermaid({ written, optimized, rewrites, blocked }: PlanReport): string {
  const chart = new Flowchart();
  chart.addPlan('written', 'As written', written, '  ');
  chart.addPlan('optimized', 'As it runs', optimized, '  ');
  // Without an edge, Mermaid may put the second plan first.
  chart.lines.push('  written ==> optimized');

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
  readonly lines = ['flowchart LR'];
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
        if (queue.length === MAX_STEPS) {
          const rest = quote([`… ${showCount(countSteps(step.inputs.slice(position)))} more`]);
          this.lines.push(`${inner}${inputId}[${rest}] --> ${stepId}`);
          break;
        }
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

function countSteps(plans: readonly PlanTree[]): number {
  const steps = [...plans];
  // The loop also reaches the steps that it appends.
  for (const step of steps) {
    for (const input of step.inputs) steps.push(input);
  }
  return steps.length;
}

function quote(lines: readonly string[]): string {
  return `"${lines.map((line) => line.replace(SPECIAL, (character) => `#${character.charCodeAt(0)};`)).join('<br/>')}"`;
}
