import { randomUUID } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import type { Catalog } from '../../catalog/catalog.ts';
import { ownPipeline } from '../../mdx/pipeline-diagnostics.ts';
import type { InspectedDocument } from '../../plan/inspect.ts';
import { attempt, Diagnostic } from '../../shared/diagnostic.ts';
import { NAME } from '../../shared/names.ts';
import { foldersAbove, isFolder, realPath } from '../../shared/paths.ts';
import { openSite, type OpenSite, type SiteLocation } from '../open-site.ts';
import type { Invocation } from '../parse-arguments.ts';
import { pruneImports, type PruneOptions } from '../prune/prune.ts';
import { printDiagnostics } from '../report.ts';
import type { Change } from '../rewrite/replace-file.ts';
import { applyChange, carryOut, verifyRewrite, type Outcome } from '../rewrite/rewrite-files.ts';
import { removeAtExit } from '../temporary.ts';
import { mapWithProgress, print, tell } from '../terminal.ts';
import { openConfig } from './edit-config.ts';
import { keepStyles } from './whole-barrels.ts';
import { propose } from './propose.ts';
import { proposeImports, type Refusal } from './proposed-imports.ts';
import { openSiteConfig, type SiteConfig } from './site-config.ts';
import { suggestOptions } from './suggest-options.ts';
import { pruneResultsOf, summarise, type PruneResult } from './summary.ts';
import type { Additions } from './write-rules.ts';

/** Writes the call that supplies what the documents import, then prunes. The config goes first, so each step builds. */
export async function init(site: OpenSite, files: string[], invocation: Invocation): Promise<boolean> {
  const result = await attempt(async () => {
    if (!(await hasOwnPipeline(site, files))) return setUp(site, files, invocation, false);
    // No document can be read until our plugin is in that pipeline, so the work is done on a draft that has it.
    const edit = openConfig(readFileSync(site.configFile, 'utf8'), site.configFile, 'add call and plugin');
    if (!edit) return ownPipeline();
    if (!hasPackage(site)) return notInstalled();
    return withDraft(site, edit({ base: site.root }), async (draft) =>
      (await hasOwnPipeline(draft, files)) ? ownPipeline() : setUp(draft, files, invocation, true),
    );
  });
  if (result instanceof Diagnostic) {
    printDiagnostics(site.session.site.root, { errors: [result], warnings: [] });
  }
  return result === true;
}

async function hasOwnPipeline({ inspect, session }: OpenSite, files: string[]): Promise<boolean> {
  for (const [file, text] of [...files.map((path) => [path]), [`${session.site.srcDir}/new.mdx`, 'Text']]) {
    const document = await inspect(file!, text);
    if (document instanceof Diagnostic && document.code === 'own-pipeline') return true;
    // An empty document is read without any plugin, so it shows nothing.
    if (!(document instanceof Diagnostic) && document.outline) return false;
  }
  return false;
}

async function setUp(
  site: OpenSite,
  files: string[],
  invocation: Invocation,
  needsPlugin: boolean,
): Promise<boolean | Diagnostic> {
  const { session } = site;
  const { root } = session.site;
  const { write } = invocation;
  if (write && !hasPackage(site)) return notInstalled();
  const config = openSiteConfig(session, realPath(site.configFile), needsPlugin);
  const { hasCall, tryOut } = config;

  // A document that was not asked for is not pruned, but it must keep its meaning too.
  const all = [...new Set([...files, ...session.catalog.findDocuments().map(realPath)])];
  const inspected = await mapWithProgress('Reading', all, (path) => site.inspect(path));
  const isRead = (document: InspectedDocument | Diagnostic): document is InspectedDocument =>
    !(document instanceof Diagnostic);
  const chosen = inspected.slice(0, files.length);
  const { imports, refusals } = await proposeImports(session.catalog, chosen.filter(isRead));
  const planToday = (document: InspectedDocument): InspectedDocument['plan'] | undefined =>
    config.isServed ? document.plan : undefined;
  const context = { documents: inspected.filter(isRead), hasCall, planToday, tryOut };
  const proposed = await propose(context, imports);
  if (proposed instanceof Diagnostic) return proposed;
  const { additions, notes } = invocation.dropStyles
    ? { additions: proposed, notes: [] }
    : await keepStyles(context, imports, proposed);
  printDiagnostics(root, { errors: [], warnings: notes });

  const isNeeded =
    !hasCall || additions.imports.length + additions.sets.length + additions.provided.length > 0;
  const change = isNeeded ? await changeConfig(site, config, additions) : undefined;
  if (change instanceof Diagnostic) return change;
  const { outcomes, results } = await pruneAll(site, tryOut(additions), chosen, refusals, invocation);
  if (change) {
    applyChange(root, change, write);
    tell(`${write ? 'Changed' : 'Would change'} the Astro config.`);
  }
  const { isWell, changed } = await carryOut(site, outcomes, write);
  if (change && write && !isWell && changed.size === 0) {
    applyChange(root, { file: change.file, before: change.after, after: change.before }, true);
    tell('No document could be changed, so the Astro config was put back.');
  } else {
    tell(summarise(root, results, changed, invocation));
    for (const line of await suggestOptions(tryOut(additions), context.documents)) tell(line);
  }
  return isWell;
}

/** The edit, if the config has the additions when it is loaded with it. Without the package it cannot be loaded. */
async function changeConfig(
  site: OpenSite,
  config: SiteConfig,
  additions: Additions,
): Promise<Change | Diagnostic> {
  const change = config.change(additions);
  const isInEffect = async ({ session }: OpenSite): Promise<boolean> =>
    config.isInEffect(additions, session.options);
  if (change && (!hasPackage(site) || (await withDraft(site, change.after, isInEffect)) === true)) {
    return change;
  }
  print(config.print(additions));
  return new Diagnostic(
    { file: realPath(site.configFile) },
    'The config cannot be edited safely, so nothing was changed.',
    `Import autoImport from '${NAME}', add the call above to the end of \`integrations\`, and run this again.`,
  );
}

async function pruneAll(
  site: OpenSite,
  catalog: Catalog,
  documents: (InspectedDocument | Diagnostic)[],
  refusals: Map<string, Refusal>,
  options: PruneOptions,
): Promise<{ outcomes: Outcome[]; results: PruneResult[] }> {
  const results: PruneResult[] = [];
  const outcomes = await mapWithProgress(
    'Removing imports',
    documents,
    async (document): Promise<Outcome> => {
      if (document instanceof Diagnostic) return { errors: [document] };
      const pruned = await pruneImports(catalog, document, options);
      const outcome = await verifyRewrite(site, document, pruned);
      results.push(...pruneResultsOf(document.file, pruned, { refusals, catalog }));
      return outcome;
    },
  );
  return { outcomes, results };
}

function hasPackage({ session }: OpenSite): boolean {
  return foldersAbove(`${session.site.root}/`).some((folder) => isFolder(`${folder}/node_modules/${NAME}`));
}

function notInstalled(): Diagnostic {
  return new Diagnostic(
    undefined,
    `${NAME} is not installed in this site, so nothing was changed.`,
    'Install it, then run this again.',
  );
}

/** Opens a site with another text for its config, which stays as it is. The copy lies beside it while it loads. */
async function withDraft<Result>(
  { root, configFile }: SiteLocation,
  text: string,
  use: (draft: OpenSite) => Promise<Result>,
): Promise<Result | Diagnostic> {
  const copy = join(dirname(configFile), `.astro.config.${randomUUID()}${extname(configFile)}`);
  const remove = removeAtExit(copy);
  let draft: OpenSite | Diagnostic;
  try {
    writeFileSync(copy, text);
    draft = await openSite({ root, configFile: copy });
  } catch (error) {
    const problem = `The changed config cannot be tried out (${(error as NodeJS.ErrnoException).code}).`;
    return new Diagnostic(
      { file: configFile },
      problem,
      'Check the permissions of its folder, and the free space.',
    );
  } finally {
    remove();
  }
  if (draft instanceof Diagnostic) return draft;
  try {
    return await use({ ...draft, configFile });
  } finally {
    await draft.close();
  }
}
