import type { Entry, ListConfig, NamedEntry, Override, PathEntry } from '../config-schema/config.ts';
import { misplaced } from '../config-schema/parse-options.ts';
import { attempt, Diagnostic } from '../shared/diagnostic.ts';
import { isIdentifier } from '../shared/identifiers.ts';
import { expandDefault, expandEntry, requestOf, type ListContext } from './expand-entry.ts';
import { addCandidate, emptyLayer, type Candidate, type Layer, type Target } from './layer.ts';
import { aliasFromFile, nameFromFile } from './name-from-file.ts';
import { isReserved } from './reserved-names.ts';
import { listedComponent } from './resolve-listed.ts';
import { isGlob, negationFilter } from './scan-files.ts';

/** The layer for the top-level options or for one set. */
export async function listLayer(
  site: Omit<ListContext, 'isNegated' | 'hints'>,
  list: ListConfig,
): Promise<Layer> {
  const { graph, warn } = site;
  const negations = list.entries.filter((entry) => entry.kind === 'negation');
  if (negations[0] && negations.length === list.entries.length) {
    const hint = `Put a glob beside it, such as './src/components/**'.`;
    warn(new Diagnostic(negations[0].option, 'This list takes files out, but brings none in.', hint));
  }
  const filters = await Promise.all(negations.map((entry) => negationFilter(graph, requestOf(site, entry))));
  const layer = { ...emptyLayer(list.option), list };
  const isNegated = (file: string): boolean => filters.some((filter) => filter(file));
  const context = { ...site, isNegated, hints: layer.hints };

  for (const result of await Promise.all(
    list.entries.map((entry) => attempt(() => candidatesOf(context, entry))),
  )) {
    if (result instanceof Diagnostic) layer.errors.push(result);
    else for (const candidate of result) addCandidate(layer, candidate);
  }
  for (const [key, override] of list.elements) layer.elements.set(key, await targetOf(context, override));
  for (const [key, override] of list.syntax) layer.syntax.set(key, await targetOf(context, override));
  return layer;
}

async function candidatesOf(context: ListContext, entry: Entry): Promise<Candidate[]> {
  switch (entry.kind) {
    case 'default':
      return expandDefault(context, entry.option);
    case 'expand':
      return expandEntry(context, entry);
    case 'named':
      return [await namedCandidate(context, entry)];
    case 'path':
      return pathCandidates(context, entry);
    case 'negation':
      return [];
  }
}

async function namedCandidate(context: ListContext, entry: NamedEntry): Promise<Candidate> {
  const { name, exported } = entry;
  warnIfReserved(context, name, entry);
  const request = await listedComponent(context.graph, requestOf(context, entry));
  // In `{ './src/ui': '*', prefix: 'Ui' }`, the option reads as a package.
  const stray = misplaced(entry.option, entry.specifier, exported === null ? name : [name]);
  if (stray && !(await context.graph.resolve(request.specifier, request.importer))) throw stray;
  return { name, rank: 'listed', reference: { ...request, name: exported } };
}

async function pathCandidates(context: ListContext, entry: PathEntry): Promise<Candidate[]> {
  const { graph } = context;
  const { specifier, option } = entry;
  if (await isGlob(graph, requestOf(context, entry))) {
    return expandEntry(context, {
      ...entry,
      kind: 'expand',
      prefix: '',
      include: undefined,
      exclude: [],
      direct: true,
    });
  }
  const reference = { ...(await listedComponent(graph, requestOf(context, entry))), name: 'default' };
  const [name, alias] = [nameFromFile(specifier), aliasFromFile(specifier)];
  warnIfReserved(context, name, entry);
  const candidates: Candidate[] = [{ name, rank: name === alias ? 'listed' : 'derived', reference }];
  if (alias !== name) candidates.push({ name: alias, rank: 'alias', reference });
  const usable = candidates.filter((candidate) => isIdentifier(candidate.name));
  if (usable.length > 0) return usable;
  const hint = `Give it one: { '${specifier}': [['default', 'My${name}']] }`;
  throw new Diagnostic(option, `The file's name, '${name}', cannot be a name in JavaScript.`, hint);
}

function warnIfReserved({ warn }: ListContext, name: string, entry: NamedEntry | PathEntry): void {
  if (!isReserved(name)) return;
  const exported = entry.kind === 'named' ? entry.exported : 'default';
  const renamed = exported === null ? `'My${name}'` : `[['${exported}', 'My${name}']]`;
  const problem = `'${name}' is never imported, because every MDX file already defines it.`;
  warn(new Diagnostic(entry.option, problem, `Rename it: { '${entry.specifier}': ${renamed} }`));
}

async function targetOf({ graph, importer }: ListContext, override: Override): Promise<Target> {
  if (override.isOff || isIdentifier(override.value)) return override;
  const request = await listedComponent(graph, {
    specifier: override.value,
    importer,
    place: override.option,
  });
  return { name: nameFromFile(override.value), rank: 'listed', reference: { ...request, name: 'default' } };
}
