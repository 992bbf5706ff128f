import { summarise } from './notes.js';
import type { Blocked, PlanReport, PlanTree, Rewrite } from './report.js';
import { abridge, treeLines } from './tree-lines.js';

/** A report as the text that `explain()` gives: both plans, the rewrites, and what was blocked. */
export function renderText({ written, optimized, rewrites, blocked }: PlanReport): string {
  const before = planLines(written);
  const after = planLines(optimized);
  const isUnchanged = rewrites.length === 0 && before.join('\n') === after.join('\n');
  const sections = [section('As written', before), section('As it runs', isUnchanged ? ['The same.'] : after)];
  if (rewrites.length > 0) sections.push(section('Rewrites', rewriteLines(rewrites)));
  if (blocked.length > 0) sections.push(section('Blocked', blockedLines(blocked)));
  return sections.join('\n\n');
}

function section(title: string, lines: readonly string[]): string {
  return [title, ...lines.map((line) => `  ${line}`)].join('\n');
}

function planLines(plan: PlanTree): string[] {
  return abridge(treeLines(plan)).map(({ text }) => text);
}

function rewriteLines(rewrites: readonly Rewrite[]): string[] {
  const { shown, overflow } = summarise(rewrites);
  const width = String(shown.length).length;
  const lines = shown.map(({ note, times }, position) => {
    return `${String(position + 1).padStart(width)}. ${note.description}${times}`;
  });
  return [...lines, ...overflow];
}

function blockedLines(blocked: readonly Blocked[]): string[] {
  const { shown, overflow } = summarise(blocked);
  const lines = shown.flatMap(({ note, times }) => [note.step + times, `  why: ${note.reason}`, `  fix: ${note.fix}`]);
  return [...lines, ...overflow];
}
