import type { Args } from '../../planner/expr/param.js';
import type { PlanNode } from '../../planner/plan/node.js';
import { postOrder } from '../../planner/plan/walk.js';
import { type Engine, externalNode } from '../backends/engine.js';
import { refuseChangingCaptures } from '../backends/planning/changing-captures.js';
import type { Settings } from '../backends/settings.js';
import { PageSource, ResultSource } from './result-source.js';
import type { Session } from './session.js';
import { TranslationCache } from './translation-cache.js';

/** Runs the part of a plan before `local()` as one SQL statement. */
export class SqlEngine implements Engine {
  private readonly translations: TranslationCache;

  constructor(private readonly session: Session) {
    this.translations = new TranslationCache(this, session);
  }

  check(written: PlanNode, args: Args, query: PlanNode): void {
    this.translations.check(written, args);
    refuseChangingCaptures(postOrder(written), query, args, 'NOT_TRANSLATABLE');
  }

  split(optimized: PlanNode, args: unknown[], _settings: Settings, columns?: readonly string[]): PlanNode {
    const prepare = () => this.translations.prepare({ plan: optimized, columns }, args);
    const prepared = prepare();
    const Kind = optimized.op === 'collect' && optimized.collector.name === 'page' ? PageSource : ResultSource;
    const rows = externalNode('sql', new Kind(this.session, prepared, prepare, args), args);
    const { collector } = prepared.translation;
    return collector === undefined ? rows : { op: 'collect', step: optimized.step, collector, inputs: [rows] };
  }
}
