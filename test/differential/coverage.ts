// Counts what the checked programs held and what the planner did to them, so that agreement is known to mean something.
import { DEFAULT_BATCHES } from '../../planner/optimize.js';
import { passingJoinKeys } from '../../planner/rules/pass-join-keys.js';
import type { Rule } from '../../planner/rules/rule.js';
import { INCONSISTENT } from './generate/comparators.js';
import { type Program, showProgram } from './generate/program.js';
import type { Outcome } from './run.js';

/** The planner's rules, but with none that waits for more rows than a random program has. */
export const BATCHES = DEFAULT_BATCHES.map((batch) =>
  batch.map((rule) => (rule.name === 'pass-join-keys' ? passingJoinKeys(0) : rule)),
);

export const RULES: Rule[] = [...new Set(BATCHES.flat())];

/** The kinds of code that could mislead a planner, each with the text that shows it. */
export const KINDS = {
  'a helper with a set': /\bisNew\(/,
  'a helper with a balance': /\bpost\(/,
  'a helper that changes a variable': /\btick\(/,
  'a helper that reads a variable': /\bplusTicks\(/,
  'a helper that changes its row': /\bbump\(/,
  'a helper that changes other rows': /\b(bumpPrevious|bumpAll)\(/,
  'a helper passed to a standard method': /\b(post|isNew|tick)\)/,
  'a helper that throws': /\bstrict\(/,
  'a throw': /\bthrow\b/,
  'a standard call that throws': /\b(JSON\.parse|BigInt|URL)\(/,
  'an unknown method with an effect': /\.(take|audit)\(/,
  'a method that only looks standard': /\bstore\.(get|map)\(/,
  'a sort that fails on a key': /\bunorderable\b/,
  'a standard method that changes a field': /stack\??\.(pop|push|shift|reverse|sort)\(/,
  'a harmless effect beside a hidden one': /ticks \+= bump\(/,
  'a reducer with an effect': /\((total|previous), r\) => \{/,
  'a collector or gatherer with an effect at its start or end':
    /(create|finish): \(n?\) => (tick|\(ticks|\(\(?(log|latest|trail))/,
  'a callback that changes what it made': /const made\b/,
  'an arrow that reads this': /\bthis\./,
  'an iterator that changes a variable': /\bticking\(/,
  'an onError that changes a variable': /\bfile\(.*\], \(\) => /,
  'a source that accepts conditions': /\bcustom\(.*exact/,
  'a filter on a Parquet file': /\bparquet\(.*(true|false) \}\)\s*\.(where|filter)\(/,
  'an unguarded nested read': /\{ p: \w+\.o\.\w/,
  'an inconsistent comparator': INCONSISTENT,
  'an instance with a private field': /\bnew Rich\(/,
  'a Mongoose document': /\bdoc\(/,
  'a MobX store': /\bnew Store\(/,
  'a value object': /\b(Decimal|Big|dayjs|luxon|instant|objectId|day|Version)\(/,
  'a start of a period': /\bstartOf\(/,
  'a part of a date': /\bdatePart\(/,
  'a range of dates': /\bdateRange\(/,
  'a first look': /\.(describe|toText)\(/,
  'a pivot': /\.pivot\(/,
  'an as-of join': /\.asOfJoin\(/,
  'a join with select': /\bselect: \[/,
  'a hidden field': /\bhiding\(/,
  'pure around a helper': /\bpure\(.*\bglance\(/,
  'pure around an effect that shows': /\bpure\(\(\w+\) => [{([]+ ?\(?(latest =|trail\.push|ticks\+\+)/,
};

const increment = (counts: Map<string, number>, name: string) => counts.set(name, counts.get(name) + 1);

/** What a number of checks covered. */
export class Coverage {
  programs = 0;
  failed = 0;
  empty = 0;
  /** The programs that fail by accident as written, and succeed when planned. */
  pastAccident = 0;
  /** The programs that more rules change once the plugin has marked them. */
  gainedByPlugin = 0;
  /** For each rule, the programs that succeed as written and that it changed. */
  readonly fired = new Map(RULES.map((rule) => [rule.name, 0]));
  readonly kinds = new Map(Object.keys(KINDS).map((kind) => [kind, 0]));

  add(program: Program, model: Outcome, planned: Outcome, fired: Set<Rule>): void {
    this.programs++;
    if (model.failure) this.failed++;
    if (model.result === '[]') this.empty++;
    if (model.failure === 'accident' && !planned.failure) this.pastAccident++;
    if (!model.failure) for (const { name } of fired) increment(this.fired, name);
    const text = showProgram(program);
    for (const [kind, sign] of Object.entries(KINDS)) if (sign.test(text)) increment(this.kinds, kind);
  }
}
