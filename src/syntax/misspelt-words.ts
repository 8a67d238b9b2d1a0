import { distance } from 'fastest-levenshtein';
import { BUILT_IN_DIRECTIVES } from '../shared/identifiers.ts';
import { isOneSlip } from '../shared/nearest.ts';
import type { Problem } from '../shared/problem.ts';
import type { Piece, TextProblem } from './scan/findings.ts';

// These words cannot be checked against a list, as a site may have its own. So only a near miss gets a warning.

const TEMPLATE_DIRECTIVES = [...BUILT_IN_DIRECTIVES, 'set:html', 'set:text'];
/** The types of GitHub and of Obsidian. */
const ALERT_TYPES =
  `abstract attention bug caution check cite danger done error example fail failure faq help hint important
  info missing note question quote success summary tip tldr todo warning`.split(/\s+/);

export function misspeltWords({ kind, role, key, name, props, start: offset }: Piece): TextProblem[] {
  if (role === 'close') return [];
  const found: TextProblem[] = [...props.keys()]
    .flatMap(misspeltDirective)
    .map((words) => ({ ...words, offset }));
  const type = kind === 'alert' && key === 'alert:*' && slipFor(name, ALERT_TYPES, name.length > 5 ? 2 : 1);
  if (type) {
    const message = `[!${name.toUpperCase()}] is no usual type of alert.`;
    found.push({
      offset,
      message,
      hint: `Did you mean [!${type.toUpperCase()}]? If not, list '${name}' in \`alerts\`.`,
    });
  }
  return found;
}

function slipFor(word: string, known: string[], edits: number): string | undefined {
  const isClose = (other: string): boolean => distance(word, other) <= edits || isOneSlip(word, other);
  return known.includes(word) ? undefined : known.find(isClose);
}

/** Astro fails on an island's directive that it does not know. One slip away, that is no directive of the site's own. */
export function misspeltDirective(prop: string): Problem[] {
  const meant = prop.includes(':') && slipFor(prop, TEMPLATE_DIRECTIVES, 2);
  if (!meant) return [];
  const isSure = prop.startsWith('client:') && slipFor(prop, TEMPLATE_DIRECTIVES, 1) !== undefined;
  return [
    {
      message: `Astro has no directive \`${prop}\`.`,
      hint: `Did you mean ${meant}?`,
      severity: isSure ? 'error' : 'warning',
    },
  ];
}
