import { Fault } from '../shared/fault.ts';
import { NAME, thisCopy } from '../shared/package.ts';
import { check } from './check.ts';
import { ejectImports } from './eject.ts';
import { list } from './list.ts';
import { openSite, type OpenSite } from './open-site.ts';
import { HELP, parseArguments, UsageError, type Invocation } from './parse-arguments.ts';
import { pruneImports } from './prune.ts';
import { printReport } from './report.ts';
import { rewriteFiles } from './rewrite-files.ts';
import { selectDocuments } from './select-documents.ts';
import { print, tell } from './terminal.ts';

/** Runs the command line and gives its exit status. */
export async function main(args: string[]): Promise<number> {
  try {
    const invocation = parseArguments(args);
    if (typeof invocation === 'object') return await runOnSite(invocation);
    print(invocation === 'help' ? HELP.trimEnd() : thisCopy().version);
    return 0;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    tell(`${error.message}\nRun \`${NAME} --help\` to see the usage.`);
    return 2;
  }
}

async function runOnSite(invocation: Invocation): Promise<number> {
  const site = await openSite(invocation);
  if (site instanceof Fault) {
    printReport('', { documents: 0, faults: [site], warnings: [] }, invocation.json);
    return 1;
  }
  try {
    return (await run(site, invocation)) ? 0 : 1;
  } finally {
    await site.close();
  }
}

async function run(site: OpenSite, { command, paths, json, write }: Invocation): Promise<boolean> {
  if (command === 'list' && paths.length === 0) return list(site, undefined, json);
  const files = await selectDocuments(site.session.site, paths);
  if (command === 'check') return check(site, files, json);
  if (command !== 'list') {
    return rewriteFiles(site, files, command === 'prune' ? pruneImports : ejectImports, write);
  }
  if (files.length !== 1) throw new UsageError('list takes one .mdx file, not a folder.');
  return list(site, files[0], json);
}
