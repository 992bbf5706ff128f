import type { FilterRule } from './filter-move.js';
import type { Rule } from './rule.js';

const providedRules = new Map<string, Rule & Partial<FilterRule>>();

export function provideRule(rule: Rule): void {
  providedRules.set(rule.name, rule);
}

/** Holds the place in the order for a rule that is bundled only with the operator that it is about. */
export function whenProvided(name: string): FilterRule {
  return {
    name,
    apply: (node, context) => providedRules.get(name)?.apply(node, context) ?? node,
    find: (filter, context) => providedRules.get(name)?.find?.(filter, context),
  };
}
