import { type Args, argument } from '../../planner/expr/param.js';
import type { PlanNode } from '../../planner/plan/node.js';
import { valuesOf } from '../../planner/plan/node-values.js';
import { postOrder } from '../../planner/plan/walk.js';
import type { Engine } from '../backends/engine.js';
import { refuseChangingCaptures } from '../backends/prepare/changing-captures.js';
import type { Settings } from '../backends/settings.js';
import { copyData } from '../query/copy.js';
import { PageSource, ResultSource } from './result-source.js';
import type { Session } from './session.js';
import type { Translation } from './translation.js';
import { TranslationCache } from './translation-cache.js';

/** Runs the part of a plan before `local()` as one SQL statement. */
export class SqlEngine implements Engine {
  private readonly translations: TranslationCache;
  /** The steps of a plan whose callbacks may capture variables. */
  private readonly capturing = new WeakMap<PlanNode, readonly PlanNode[]>();
  private readonly plans = new WeakMap<Translation, { readonly source: number; readonly plan: PlanNode }>();

  constructor(readonly session: Session) {
    this.translations = new TranslationCache(this, session);
  }

  check(written: PlanNode, args: Args, query: PlanNode): void {
    this.translations.check(written, args);
    let capturing = this.capturing.get(written);
    if (capturing === undefined) {
      capturing = postOrder(written).filter((node) => valuesOf(node).some(({ callback }) => callback?.hasClosure));
      this.capturing.set(written, capturing);
    }
    refuseChangingCaptures(capturing, query, args, 'NOT_TRANSLATABLE');
  }

  split(optimized: PlanNode, args: unknown[], _settings: Settings, columns?: readonly string[]): PlanNode {
    const region = { plan: optimized, columns };
    const prepared = this.translations.prepare(region, args);
    const atStart = prepared.translation.isReusable ? args : withArraysCopied(optimized, args);
    const prepare = () => this.translations.prepare(region, atStart);
    const Kind = optimized.op === 'collect' && optimized.collector.name === 'page' ? PageSource : ResultSource;
    const source = args.push(new Kind(this.session, prepared, prepare, atStart)) - 1;
    return this.planOf(prepared.translation, source);
  }

  /** It is the same node for each run of a translation, so that its program is found at once. */
  private planOf(translation: Translation, source: number): PlanNode {
    const known = this.plans.get(translation);
    if (known?.source === source) return known.plan;
    const { collector, region } = translation;
    const rows: PlanNode = { op: 'source', step: 'sql', kind: 'external', source: { param: source }, inputs: [] };
    const plan: PlanNode =
      collector === undefined ? rows : { op: 'collect', step: region.plan.step, collector, inputs: [rows] };
    this.plans.set(translation, { source, plan });
    return plan;
  }
}

/** A run may be translated again once it has the stored types. By then the caller may have changed an array. */
function withArraysCopied(plan: PlanNode, args: Args): Args {
  const copied = [...args];
  for (const node of postOrder(plan)) {
    if (node.op !== 'source' || node.kind !== 'array') continue;
    copied[node.source.param] = copyData(argument(node.source, args));
  }
  return copied;
}
