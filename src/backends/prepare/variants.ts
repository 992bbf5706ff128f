import type { Args } from '../../../planner/expr/param.js';
import type { Optimized } from '../../../planner/optimize.js';
import { passes } from './optimize-with.js';

type Guard = Optimized['guards'][number];

/**
 * The plans of one shape, as a tree of the questions that planning asked about their values. Planning asks the same
 * next question after the same answers, so a look-up asks each once, however many plans there are.
 */
export class Variants<Plan> {
  private plan: Plan | undefined = undefined;
  private question: Guard['question'] | undefined = undefined;
  private byAnswer: Map<unknown, Variants<Plan>> | undefined = undefined;

  find(args: Args): Plan | undefined {
    let found: Variants<Plan> | undefined = this;
    while (found?.question !== undefined) found = found.byAnswer?.get(found.question(args, passes));
    return found?.plan;
  }

  add(guards: readonly Guard[], plan: Plan): void {
    let place: Variants<Plan> = this;
    for (const { question, answer } of guards) {
      place.question ??= question;
      place.byAnswer ??= new Map();
      const next = place.byAnswer.get(answer) ?? new Variants();
      place.byAnswer.set(answer, next);
      place = next;
    }
    place.plan = plan;
  }
}
