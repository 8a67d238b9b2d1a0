import type { Catalog } from '../../catalog/catalog.ts';
import type { Inspected } from '../../pipeline/inspect.ts';
import { attempt, Fault } from '../../shared/fault.ts';
import { NAME } from '../../shared/package.ts';
import { foldersAbove, isFolder, realPath } from '../../shared/paths.ts';
import type { OpenSite } from '../open-site.ts';
import type { Invocation } from '../parse-arguments.ts';
import { pruneImports } from '../prune.ts';
import { printFaults } from '../report.ts';
import { applyChange, carryOut, verifyRewrite, type Outcome } from '../rewrite-files.ts';
import { mapWithProgress, print, tell } from '../terminal.ts';
import { keepStyles } from './keep-styles.ts';
import { propose } from './propose.ts';
import { openSiteConfig } from './site-config.ts';
import { summarise, type Fate } from './summary.ts';
import { proposeImports, importKey, type Refusal } from './wishes.ts';

/** Writes the call that supplies what the documents import, then prunes. The config goes first, so each step builds. */
export async function init(site: OpenSite, files: string[], invocation: Invocation): Promise<boolean> {
  const { session } = site;
  const { root } = session.site;
  const fail = (fault: Fault): false => (printFaults(root, { faults: [fault], warnings: [] }), false);

  const config = openSiteConfig(session, invocation.config);
  const { file, hasCall, tryOut } = config;

  // A document that was not asked for is not pruned, but it must keep its meaning too.
  const all = [...new Set([...files, ...session.findDocuments().map(realPath)])];
  const inspected = await mapWithProgress(all, (path) => site.inspect(path));
  const isRead = (document: Inspected | Fault): document is Inspected => !(document instanceof Fault);
  const documents = inspected.filter(isRead);
  const chosen = inspected.slice(0, files.length);
  const { wishes, refusals } = await proposeImports(session.catalog, chosen.filter(isRead));
  const planToday = (document: Inspected): Inspected['plan'] | undefined =>
    config.isServed ? document.plan : undefined;
  const situation = { documents, hasCall, planToday, tryOut };
  const proposed = await propose(situation, wishes);
  if (proposed instanceof Fault) return fail(proposed);
  const { additions, notes } = invocation.dropStyles
    ? { additions: proposed, notes: [] }
    : await keepStyles(situation, wishes, proposed);
  printFaults(root, { faults: [], warnings: notes });

  const isNeeded =
    !hasCall || additions.imports.length + additions.sets.length + additions.provided.length > 0;
  const change = isNeeded ? config.change(additions) : undefined;
  if (isNeeded && !change) {
    print(config.print(additions));
    const hint = `Import autoImport from '${NAME}', add the call above to the end of \`integrations\`, and run this again.`;
    return fail(
      new Fault(
        file ? { file } : undefined,
        'The config cannot be edited safely, so nothing was changed.',
        hint,
      ),
    );
  }
  if (
    invocation.write &&
    !foldersAbove(`${root}/`).some((folder) => isFolder(`${folder}/node_modules/${NAME}`))
  ) {
    return fail(
      new Fault(
        undefined,
        `${NAME} is not installed in this site, so nothing was changed.`,
        'Install it, then run this again.',
      ),
    );
  }
  const { outcomes, fates } = await pruneAll(
    site,
    tryOut(additions),
    chosen,
    refusals,
    invocation.dropStyles,
  );
  if (change) {
    const result = await attempt(() => applyChange(root, change, invocation.write));
    if (result instanceof Fault) return fail(result);
    tell(`${invocation.write ? 'Changed' : 'Would change'} the Astro config.`);
  }
  const isWell = await carryOut(site, outcomes, invocation.write);
  tell(summarise(root, fates, invocation.write));
  return isWell;
}

async function pruneAll(
  site: OpenSite,
  catalog: Catalog,
  documents: (Inspected | Fault)[],
  refusals: Map<string, Refusal>,
  dropStyles: boolean,
): Promise<{ outcomes: Outcome[]; fates: Fate[] }> {
  const outcomes: Outcome[] = [];
  const fates: Fate[] = [];
  for (const document of documents) {
    if (document instanceof Fault) {
      outcomes.push({ faults: [document] });
      continue;
    }
    const { file } = document;
    const { verdicts, ...rewrite } = await pruneImports(catalog, document, dropStyles);
    const outcome = await verifyRewrite(site, document, rewrite);
    outcomes.push(outcome);
    for (const [{ local }, verdict] of verdicts) {
      let reason: Fate['reason'] = verdict;
      if (verdict === 'redundant') reason = outcome.change ? verdict : 'file left';
      else if (verdict === 'not supplied' && catalog.config.provided.has(local)) reason = 'provided';
      else if (verdict !== 'other way') reason = refusals.get(importKey(file, local)) ?? verdict;
      fates.push({ file, local, reason });
    }
  }
  return { outcomes, fates };
}
