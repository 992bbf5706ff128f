import type { Args } from '../../planner/expr/param.js';
import type { PlanNode } from '../../planner/plan/node.js';
import type { Engine } from '../backends/engine.js';
import type { ParameterValue } from './dialects/parameters.js';
import type { Session } from './session.js';
import { type Region, Translation } from './translation.js';

/** A translation, with the values of its parameters for one run. */
export interface Prepared {
  readonly translation: Translation;
  readonly parameters: readonly ParameterValue[];
}

/** A plan has several where its values change the SQL: a null, a list's length, a page's offset. */
const MAX_VARIANTS = 8;

/** Keeps translations for as long as their plans are kept, which is by the shape of the query. */
export class TranslationCache {
  private readonly checked = new WeakMap<PlanNode, Translation[]>();
  private readonly plain = new WeakMap<PlanNode, Translation[]>();

  constructor(
    private readonly engine: Engine,
    private readonly session: Session,
  ) {}

  /** Throws if a plan has no general form. So what is refused does not depend on the stored types, nor on any limit. */
  check(plan: PlanNode, args: Args): void {
    const create = () => new Translation(this.engine, this.session, { plan }, args, 'general');
    findOrAdd(this.checked, plan, args, () => true, create);
  }

  prepare(region: Region, args: Args): Prepared {
    const suits = (known: Translation) => known.region.columns === region.columns && known.hasFixedValuesOf(args);
    const create = () => new Translation(this.engine, this.session, region, args, 'plain');
    return findOrAdd(this.plain, region.plan, args, suits, create);
  }
}

function findOrAdd(
  cache: WeakMap<PlanNode, Translation[]>,
  plan: PlanNode,
  args: Args,
  suits: (known: Translation) => boolean,
  create: () => Translation,
): Prepared {
  const variants = cache.get(plan) ?? [];
  for (const [position, translation] of variants.entries()) {
    const parameters = suits(translation) && translation.hasTablesOf(args) && translation.parametersFor(args);
    if (!parameters) continue;
    if (position > 0) cache.set(plan, [translation, ...variants.toSpliced(position, 1)]);
    return { translation, parameters };
  }
  const translation = create();
  if (translation.isReusable) cache.set(plan, [translation, ...variants].slice(0, MAX_VARIANTS));
  return { translation, parameters: translation.parameters };
}
