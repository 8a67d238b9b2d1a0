import { NO_CLAIMS, type Claims } from './claims.ts';
import { Masks } from './masks.ts';
import { misspeltWords } from './misspelt-words.ts';
import type { Findings } from './scan/findings.ts';
import { scan, type Format } from './scan/scan.ts';

/** A document's body, ready for the parser. */
export interface MaskedText extends Pick<Findings, 'diagnostics' | 'unknown'> {
  claims: Claims;
  /** Left out if the text can be parsed as it is. */
  masks?: Masks;
}

export const NOT_MASKED: MaskedText = { claims: NO_CLAIMS, diagnostics: [], unknown: [] };

/** Finds what is claimed in a document's body, and masks it for the parser. */
export function maskText(body: string, format: Format, claims: Claims): MaskedText {
  const findings = scan(body, 0, format, claims);
  const { pieces, edits, unknown } = findings;
  const diagnostics = [...findings.diagnostics, ...pieces.flatMap(misspeltWords)];
  return {
    claims,
    diagnostics,
    unknown,
    masks: pieces.length + edits.length > 0 ? new Masks(body, format, findings) : undefined,
  };
}
