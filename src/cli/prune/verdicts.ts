import type { Diagnostic } from '../../shared/diagnostic.ts';
import type { HandImport } from './hand-imports.ts';

/** What becomes of a hand-written import. All but the first two stay, and `init/summary.ts` says why in words. */
export type Verdict =
  | 'redundant'
  | 'dropped'
  | 'unused'
  | 'unused with effects'
  | 'exported'
  | 'not supplied'
  | 'ambiguous'
  | 'other meaning'
  | 'other way'
  | 'passed'
  | 'island'
  | 'styles'
  | 'style order'
  | 'comment';

export interface ImportVerdicts {
  verdicts: Map<HandImport, Verdict>;
  /** For each import that stays because the page would lose global styles, the file that has them. */
  styles: Map<HandImport, string>;
  notes: Diagnostic[];
}

export function isRemoved(verdict: string): boolean {
  return verdict === 'redundant' || verdict === 'dropped';
}

export function removedNames({ verdicts }: ImportVerdicts): Set<string> {
  return new Set([...verdicts].filter(([, verdict]) => isRemoved(verdict)).map(([{ local }]) => local));
}
