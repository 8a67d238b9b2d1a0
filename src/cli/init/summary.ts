import { groupBy } from '../../shared/maps.ts';
import { displayPath } from '../../shared/paths.ts';
import type { Verdict } from '../prune.ts';
import { count } from '../terminal.ts';
import type { Refusal } from './wishes.ts';

export interface Fate {
  file: string;
  local: string;
  reason: Verdict | Refusal | 'provided' | 'file left';
}

const REASONS: Record<Exclude<Fate['reason'], 'redundant'>, string> = {
  'own file': "one page's own image, value or component",
  rival: 'the name means something else in the same folder',
  'other meaning': 'auto-import gives that name another meaning there',
  'other way': 'it runs code or loads styles that the auto-import would not',
  styles: 'it brings global styles along; --drop-styles removes it anyway',
  provided: 'other pages get that name by a `components` prop',
  unused: 'the page does not use it',
  exported: 'the page exports it',
  'not supplied': 'it does not resolve, or a rule for it would change another page',
  'file left': 'its file could not be changed',
};

export function summarise(root: string, fates: Fate[], isDone: boolean): string {
  const byReason = groupBy(fates, ({ reason }) => reason);
  const gone = byReason.get('redundant')?.length ?? 0;
  const lines = Object.entries(REASONS).flatMap(([reason, text]) => {
    const group = byReason.get(reason as Fate['reason']);
    return group
      ? [
          `  ${group.length} stayed: ${text} (such as ${group[0]!.local} in ${displayPath(root, group[0]!.file)}).`,
        ]
      : [];
  });
  return [`${gone} of ${count(fates.length, 'import')} ${isDone ? 'went' : 'would go'}.`, ...lines].join(
    '\n',
  );
}
