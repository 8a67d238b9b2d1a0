import type { AstroIntegration } from 'astro';
import type { AutoImportOptions } from '../config-schema/options.ts';
import type { InspectedDocument } from '../plan/inspect.ts';
import { Diagnostic } from '../shared/diagnostic.ts';
import { NAME } from '../shared/names.ts';
import { thisCopy } from '../shared/package.ts';
import { stat } from '../shared/paths.ts';
import { check } from './check/check.ts';
import { eject } from './eject/eject.ts';
import { findSite } from './find-site.ts';
import { init } from './init/init.ts';
import { list } from './list/list.ts';
import { openSite, type OpenSite } from './open-site.ts';
import { HELP, parseArguments, UsageError, type Invocation } from './parse-arguments.ts';
import { pruneImports } from './prune/prune.ts';
import { undoEject } from './prune/undo-eject.ts';
import { printReport } from './report.ts';
import { rewriteFiles, type Rewrite } from './rewrite/rewrite-files.ts';
import { selectDocuments } from './select-documents.ts';
import { print, silenceConsole, tell } from './terminal.ts';
import { uses } from './uses/uses.ts';

type AutoImport = (options: AutoImportOptions) => AstroIntegration;

/** Runs the command line and gives its exit status. */
export async function main(args: string[], autoImport: AutoImport): Promise<number> {
  try {
    const invocation = parseArguments(args);
    if (typeof invocation === 'object') return await runOnSite(invocation, autoImport);
    print(invocation === 'help' ? HELP.trimEnd() : thisCopy().version);
    return 0;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    tell(`${error.message}\nRun \`${NAME} --help\` to see the usage.`);
    return 2;
  }
}

async function runOnSite(invocation: Invocation, autoImport: AutoImport): Promise<number> {
  // These read each document more than once, and what the site's plugins print has nothing to do with the changes.
  if (/^(?:init|prune|eject)$/.test(invocation.command)) silenceConsole();
  const found = findSite(invocation);
  // `init` works before the site has a call. One with a `base` and nothing else supplies no name.
  const site =
    found instanceof Diagnostic
      ? found
      : await openSite(found, invocation.command === 'init' ? [autoImport({ base: found.root })] : []);
  if (site instanceof Diagnostic) {
    printReport('', { documents: 0, errors: [site], warnings: [] }, invocation.json);
    return 1;
  }
  try {
    return (await run(site, invocation)) ? 0 : 1;
  } finally {
    await site.close();
  }
}

async function run(site: OpenSite, invocation: Invocation): Promise<boolean> {
  const { command, write } = invocation;
  // The argument of `uses` is a component, and no document.
  const paths = command === 'uses' ? [] : invocation.paths;
  const { catalog } = site.session;
  if (command === 'list' && paths.length === 0) return list(site, undefined, invocation);
  const isEntry = (path: string): boolean => /^[^/\\]{2,}:/.test(path) && !stat(path);
  const asksForEntries =
    command === 'check' || command === 'uses'
      ? paths.length === 0 || paths.some(isEntry)
      : command === 'list' && paths.some(isEntry);
  const entries = asksForEntries ? site.loaderEntries() : [];
  if (entries instanceof Diagnostic) site.warnings.push(entries);
  const selected = selectDocuments(catalog, paths, entries instanceof Diagnostic ? [] : entries);
  // A `.md` file has no imports to take out.
  const files =
    command === 'init' || command === 'prune' ? selected.filter((file) => file.endsWith('.mdx')) : selected;
  switch (command) {
    case 'init':
      return init(site, files, invocation);
    case 'check':
      return check(site, files, invocation);
    case 'uses':
      return uses(site, files, invocation);
    case 'eject':
      return eject(site, files, invocation);
    case 'prune': {
      const prune = async (document: InspectedDocument): Promise<Rewrite> =>
        pruneImports(catalog, await undoEject(site, document), invocation);
      return rewriteFiles(site, files, prune, write);
    }
    case 'list':
      if (files.length !== 1) throw new UsageError('list takes one document, not a folder.');
      return list(site, files[0], invocation);
  }
}
