import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Catalog } from '../../catalog/catalog.ts';
import type { AutoImportOptions } from '../../config-schema/options.ts';
import type { Inspected } from '../../session/inspect.ts';
import type { Session } from '../../session/session.ts';
import { attempt, Fault } from '../../shared/fault.ts';
import { remember } from '../../shared/maps.ts';
import { NAME } from '../../shared/package.ts';
import { foldersAbove, isFile, isFolder, realPath } from '../../shared/paths.ts';
import type { OpenSite } from '../open-site.ts';
import type { Invocation } from '../parse-arguments.ts';
import { pruneImports } from '../prune.ts';
import { printFaults } from '../report.ts';
import { applyChange, carryOut, verifyRewrite, type Outcome } from '../rewrite-files.ts';
import { mapWithProgress, print, tell } from '../terminal.ts';
import { openConfig } from './edit-config.ts';
import { printCall, styleOf } from './print-options.ts';
import { propose, type Additions } from './propose.ts';
import { summarise, type Fate } from './summary.ts';
import { findWishes, type Refusal } from './wishes.ts';
import { defaultGlob } from './write-rules.ts';

type Fields = Partial<Pick<Additions, 'imports' | 'sets' | 'provided'>>;

/** Writes the call that supplies what the documents import, then prunes. The config goes first, so each step builds. */
export async function init(site: OpenSite, files: string[], invocation: Invocation): Promise<boolean> {
  const { session } = site;
  const { root } = session.site;
  const fail = (fault: Fault): false => (printFaults(root, { faults: [fault], warnings: [] }), false);

  // The last call with our `base` is the one that opened the site.
  const opener = session.options.findLastIndex(
    ({ base }) => typeof base === 'string' && realPath(base) === root,
  );
  const calls = session.options.toSpliced(opener, 1);
  const own = calls.filter(({ base }) => base === undefined);
  const file = findConfig(root, invocation.config);
  const before = file ? readFileSync(file, 'utf8') : '';
  const edit = file && own.length <= 1 ? openConfig(before, file, own.length > 0) : undefined;
  const extended = edit ? own[0] : undefined;
  const fieldsFor = (additions: Additions): Fields => toFields(session, additions, extended, own.length > 0);
  const catalogs = new Map<string, Catalog>();
  const tryOut = (additions: Additions): Catalog => {
    const fields = fieldsFor(additions);
    const tried = extended
      ? calls.map((call) => (call === extended ? extend(call, fields) : call))
      : [...calls, fields];
    return remember(catalogs, JSON.stringify(fields), () => session.withCalls(tried).catalog);
  };

  // A document that was not asked for is not pruned, but it must keep its meaning too.
  const all = [...new Set([...files, ...session.findDocuments().map(realPath)])];
  const inspected = await mapWithProgress(all, (path) => site.inspect(path));
  const isRead = (document: Inspected | Fault): document is Inspected => !(document instanceof Fault);
  const documents = inspected.filter(isRead);
  const chosen = inspected.slice(0, files.length);
  const { wishes, refusals } = await findWishes(session.catalog, chosen.filter(isRead));
  const planToday = (document: Inspected): Inspected['plan'] | undefined =>
    calls.length > 0 ? document.plan : undefined;
  const additions = await propose({ documents, hasCall: own.length > 0, planToday, tryOut }, wishes);
  if (additions instanceof Fault) return fail(additions);

  const fields = fieldsFor(additions);
  const isNeeded =
    own.length === 0 || additions.imports.length + additions.sets.length + additions.provided.length > 0;
  if (isNeeded && !edit) {
    print(printCall('autoImport', fields, styleOf(before), ''));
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
  if (isNeeded) {
    const result = await attempt(() =>
      applyChange(root, { file: file!, before, after: edit!(fields) }, invocation.write),
    );
    if (result instanceof Fault) return fail(result);
    tell(`${invocation.write ? 'Changed' : 'Would change'} the Astro config.`);
  }
  const isWell = await carryOut(site, outcomes, invocation.write);
  tell(summarise(root, fates, invocation.write));
  return isWell;
}

function findConfig(root: string, given: string | undefined): string | undefined {
  const names = given ? [given] : ['mjs', 'js', 'ts', 'mts'].map((extension) => `astro.config.${extension}`);
  return names.map((name) => realPath(resolve(root, name))).find(isFile);
}

/** Leaves out what is empty or the default. Giving `imports` replaces the default folder, so that is spelt out. */
function toFields(
  { site }: Session,
  additions: Additions,
  extended: AutoImportOptions | undefined,
  hasCall: boolean,
): Fields {
  const glob = defaultGlob(site);
  const { sets, provided } = additions;
  let imports: Fields['imports'] = additions.imports;
  if (extended && !extended.imports && imports.length > 0 && !imports.includes(glob)) {
    imports = isFolder(`${site.srcDir}/components`) ? [glob, ...imports] : imports;
  }
  const isDefault = !hasCall && imports.length === 1 && imports[0] === glob;
  const isIdle = imports.length === 0 && (extended || (!hasCall && sets.length === 0));
  if (isDefault || isIdle) imports = undefined;
  return {
    ...(imports && { imports }),
    ...(sets.length > 0 && { sets }),
    ...(provided.length > 0 && { provided }),
  };
}

function extend(call: AutoImportOptions, { imports, sets = [], provided = [] }: Fields): AutoImportOptions {
  return {
    ...call,
    imports: imports ? [...(call.imports ?? []), ...imports] : call.imports,
    sets: [...(call.sets ?? []), ...sets],
    provided: [...(call.provided ?? []), ...provided],
  };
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
      else if (verdict !== 'other way') reason = refusals.get(`${file}\0${local}`) ?? verdict;
      fates.push({ file, local, reason });
    }
  }
  return { outcomes, fates };
}
