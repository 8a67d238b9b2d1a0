import type { Catalog } from '../../catalog/catalog.ts';
import { groupBy } from '../../shared/maps.ts';
import { displayPath } from '../../shared/paths.ts';
import type { Invocation } from '../parse-arguments.ts';
import { isRemoved, type ImportVerdicts, type Verdict } from '../prune/verdicts.ts';
import { count } from '../terminal.ts';
import { importKey, type Refusal } from './proposed-imports.ts';

/** What became of one import, and why. */
export interface PruneResult {
  file: string;
  local: string;
  reason: Verdict | Refusal | 'provided' | 'file left';
}

const REASONS: Record<Exclude<PruneResult['reason'], 'redundant' | 'dropped'>, string> = {
  'no component': 'it is a picture, data or a helper, and no component',
  'own component': 'the component lies beside its one page',
  'own alias': 'just one page calls it by that name',
  rival: 'the name means something else on other pages',
  ambiguous: 'auto-import finds no single component of that name',
  'other meaning': 'auto-import gives that name another meaning there',
  'other way': 'it loads other code or styles than the auto-import would',
  island: 'without it, `islands` would apply to its tags',
  passed: 'the site passes another component of that name as a prop, which would then win',
  styles: 'it brings global styles along; --drop-styles removes it anyway',
  'style order': 'styles would load in another order; --drop-styles removes it anyway',
  provided: 'other pages get that name by a `components` prop',
  unused: 'the page does not use it; --drop-unused removes those that bring no global styles',
  'unused with effects': 'the page does not use it, but it may run code, or does not resolve',
  exported: 'the page exports it',
  comment: 'the comment below it would show as text',
  'not supplied': 'it does not resolve, or a rule for it would change a page',
  'file left': 'its file could not be changed',
};

export function pruneResultsOf(
  file: string,
  { verdicts }: ImportVerdicts,
  { refusals, catalog }: { refusals: Map<string, Refusal>; catalog: Catalog },
): PruneResult[] {
  const reasonFor = (local: string, verdict: Verdict): PruneResult['reason'] => {
    if (isRemoved(verdict)) return verdict;
    if (verdict === 'not supplied' && catalog.config.provided.has(local)) return 'provided';
    const lacksRule = verdict === 'not supplied' || verdict === 'ambiguous' || verdict === 'other meaning';
    return (lacksRule && refusals.get(importKey(file, local))) || verdict;
  };
  return [...verdicts].map(([{ local }, verdict]) => ({ file, local, reason: reasonFor(local, verdict) }));
}

export function summarise(
  root: string,
  planned: PruneResult[],
  changed: ReadonlySet<string>,
  { write, all }: Invocation,
): string {
  const results = planned.map((result): PruneResult =>
    isRemoved(result.reason) && !changed.has(result.file) ? { ...result, reason: 'file left' } : result,
  );
  const byReason = groupBy(results, ({ reason }) => reason);
  const gone = results.filter(({ reason }) => isRemoved(reason)).length;
  const describe = ({ local, file }: PruneResult): string => `${local} in ${displayPath(root, file)}`;
  const lines = Object.entries(REASONS).flatMap(([reason, text]) => {
    const group = byReason.get(reason as PruneResult['reason']);
    if (!group) return [];
    const head = `  ${group.length} stayed: ${text}`;
    return all
      ? [`${head}.`, ...group.map((result) => `    ${describe(result)}`)]
      : [`${head} (such as ${describe(group[0]!)}).`];
  });
  const offer =
    !all && results.length - gone > lines.length ? ['Add --all to see each one that stayed.'] : [];
  return [
    `${gone} of ${count(results.length, 'import')} ${write ? 'went' : 'would go'}.`,
    ...lines,
    ...offer,
  ].join('\n');
}
