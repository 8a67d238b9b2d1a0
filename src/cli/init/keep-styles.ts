import { Fault } from '../../shared/fault.ts';
import { propose, tryPrune, type Additions, type Situation, type Trial } from './propose.ts';
import { importKey, type ProposedImport } from './wishes.ts';

/**
 * Where imports would stay for a barrel's global styles, gives that barrel `direct: false`, so that they can go.
 * It does not if another import would then have to stay, such as one of a single file behind the barrel.
 */
export async function keepStyles(
  situation: Situation,
  all: ProposedImport[],
  proposed: Additions,
): Promise<{ additions: Additions; notes: Fault[] }> {
  const { graph } = situation.tryOut(proposed);
  const notes: Fault[] = [];
  let wishes = all;
  let best = await tryPrune(situation, proposed, false);
  for (const [barrel, style] of styledBarrels(all, best)) {
    const marked = wishes.map((wish) =>
      wish.specifier === barrel && wish.name === wish.local ? { ...wish, isWhole: true } : wish,
    );
    const additions = await propose(situation, marked);
    if (additions instanceof Fault) continue;
    const trial = await tryPrune(situation, additions, false);
    if (trial.gone.size <= best.gone.size || [...best.gone].some((key) => !trial.gone.has(key))) continue;
    [wishes, best] = [marked, trial];
    const problem = `'${barrel}' gets \`direct: false\`, so that pages keep the global styles of ${graph.display(style)}.`;
    const hint =
      'To spare pages the rest of that barrel, import its global styles in a layout and remove the option.';
    notes.push(new Fault(undefined, problem, hint));
  }
  return { additions: best.additions, notes };
}

/** Each barrel whose imports stay for global styles, with a file that has them. */
function styledBarrels(wishes: ProposedImport[], { styles }: Trial): Map<string, string> {
  return new Map(
    wishes.flatMap(({ specifier, local, files }) =>
      files.flatMap((file) => {
        const style = styles.get(importKey(file, local));
        return style ? [[specifier, style] as const] : [];
      }),
    ),
  );
}
