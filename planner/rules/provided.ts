import type { FilterRule } from './filter-move.js';
import type { Rule } from './rule.js';

const providedRules = new Map<string, Rule & Partial<FilterRule>>();

export function provideRule(rule: Rule): void {
  providedRules.set(rule.name, rule);
}

/**
 * Holds the place in the order for a rule that is bundled only with the operator that it is about. Until it is provided,
 * `basic` stands in for it: a smaller form of the rule, which does the same to every plan that can be made so far.
 */
export function whenProvided(name: string, basic?: Rule): FilterRule {
  return {
    name,
    apply: (node, context) => (providedRules.get(name) ?? basic)?.apply(node, context) ?? node,
    find: (filter, context) => providedRules.get(name)?.find?.(filter, context),
  };
}
