import { Diagnostic } from '../../shared/diagnostic.ts';
import { propose } from './propose.ts';
import { importKey, type ProposedImport } from './proposed-imports.ts';
import { tryPrune, type InitContext, type Trial } from './trial.ts';
import type { Additions } from './write-rules.ts';

/**
 * Where imports would stay for a barrel's global styles, gives that barrel `direct: false`, so that they can go.
 * It does not if an import of a single file behind the barrel would then have to stay.
 */
export async function keepStyles(
  context: InitContext,
  all: ProposedImport[],
  proposed: Additions,
): Promise<{ additions: Additions; notes: Diagnostic[] }> {
  const { graph } = context.tryOut(proposed);
  const notes: Diagnostic[] = [];
  let imports = all;
  let best = await tryPrune(context, proposed, {});
  for (const [barrel, style] of styledBarrels(all, best)) {
    const marked = imports.map((item): ProposedImport =>
      item.specifier === barrel && item.name === item.local ? { ...item, direct: false } : item,
    );
    const additions = await propose(context, marked);
    if (additions instanceof Diagnostic) continue;
    const trial = await tryPrune(context, additions, {});
    if (!isBetter(trial, best)) continue;
    [imports, best] = [marked, trial];
    const problem = `'${barrel}' gets \`direct: false\`, so that pages keep the global styles of ${graph.display(style)}.`;
    const hint =
      'To spare pages the rest of that barrel, import its global styles in a layout and remove the option.';
    notes.push(new Diagnostic(undefined, problem, hint));
  }
  return { additions: best.additions, notes };
}

/** More imports go, and each one that went before is still supplied in the same way. */
function isBetter(trial: Trial, best: Trial): boolean {
  const going = ({ verdicts }: Trial): string[] =>
    [...verdicts].filter(([, verdict]) => verdict === 'redundant').map(([key]) => key);
  const isSupplied = (key: string): boolean =>
    ['redundant', 'style order'].includes(trial.verdicts.get(key)!);
  return going(trial).length > going(best).length && going(best).every(isSupplied);
}

/** Each barrel whose imports stay for global styles, with a file that has them. */
function styledBarrels(imports: ProposedImport[], { styles }: Trial): Map<string, string> {
  return new Map(
    imports.flatMap(({ specifier, local, files }) =>
      files.flatMap((file) => {
        const style = styles.get(importKey(file, local));
        return style ? [[specifier, style] as const] : [];
      }),
    ),
  );
}
