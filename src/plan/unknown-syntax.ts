import { nearest } from '../shared/nearest.ts';
import type { Problem } from '../shared/problem.ts';
import { splitKey, type Claims } from '../syntax/claims.ts';
import type { UnknownSyntax } from '../syntax/scan/findings.ts';

/** The words for a directive or an alert that is not listed. */
export function explainUnknownSyntax(
  { syntax }: Claims,
  { kind, name, written }: Pick<UnknownSyntax, 'kind' | 'name' | 'written'>,
): Problem {
  const listed = [...syntax.keys()].map(splitKey).flatMap(([other, key]) => (other === kind ? key : []));
  const [meant] = nearest(name, listed);
  const hint = meant
    ? `Did you mean ${kind === 'alert' ? `[!${meant.toUpperCase()}]` : written.replace(name, meant)}?`
    : `Give it a component: ${kind}s: { '${name}': 'YourComponent' }.`;
  return { message: `\`${written}\` is not listed in \`${kind}s\`, so it gets no component.`, hint };
}
