import { resolve } from 'node:path';
import type { Layer } from '../../catalog/layer.ts';
import { isDeclared, packageNameIn } from '../../modules/manifest.ts';
import { layerRows } from '../../plan/rows.ts';
import { Diagnostic, displayPlace, type Location } from '../../shared/diagnostic.ts';
import { groupBy } from '../../shared/maps.ts';
import { nearest } from '../../shared/nearest.ts';
import { displayPath, isFile, realPath } from '../../shared/paths.ts';
import { splitKey } from '../../syntax/claims.ts';
import type { OpenSite } from '../open-site.ts';
import { UsageError, type Invocation } from '../parse-arguments.ts';
import { printDiagnostics } from '../report.ts';
import { count, mapWithProgress, print, printTable, tell } from '../terminal.ts';
import { useLocator } from './locate-uses.ts';
import { usedComponents, type UsedComponent } from './used-components.ts';

type FoundUse = UsedComponent & { place: Location };

const ONLY_DOCUMENTS = 'This counts documents, not .astro files or other code.';

export async function uses(
  site: OpenSite,
  files: string[],
  { paths: [wanted], json }: Invocation,
): Promise<boolean> {
  const {
    catalog,
    site: { root },
  } = site.session;
  const path = wanted && [resolve(wanted), resolve(root, wanted)].find(isFile);
  const source = path && realPath(path);
  if (!source && /[/\\]/.test(wanted ?? '')) throw new UsageError(`There is no file '${wanted}'.`);
  const isWanted = (used: UsedComponent): boolean =>
    !wanted || (source ? used.source === source : `${used.name}.`.startsWith(`${wanted}.`));

  const layers = new Set(await catalog.listedLayers());
  const errors: Diagnostic[] = [];
  const inDocuments = await mapWithProgress('Reading', files, async (file): Promise<FoundUse[]> => {
    const document = await site.inspect(file);
    if (document instanceof Diagnostic) {
      errors.push(document);
      return [];
    }
    for (const layer of document.scope.layers) layers.add(layer);
    const locate = useLocator(catalog, document);
    const found: FoundUse[] = [];
    for (const used of (await usedComponents(catalog, document)).filter(isWanted)) {
      for (const place of await locate(used)) found.push({ ...used, place });
    }
    return found.toSorted(
      ({ place: a }, { place: b }) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
    );
  });
  const found = inDocuments.flat();

  if (wanted) printUses(root, found, json);
  else await printCounts(site, [...layers], found, json);
  const names = [...layers].flatMap((layer) => [...layer.names.keys()]);
  if (wanted && !source && found.length === 0 && !names.includes(wanted)) {
    const [close] = nearest(wanted, names);
    const hint = close ? `Did you mean ${close}?` : 'The command `list` shows the names.';
    errors.push(new Diagnostic(undefined, `No component is called ${wanted}.`, hint));
  }
  printDiagnostics(root, { errors, warnings: [] });
  const users = new Set(found.map(({ place }) => place.file)).size;
  tell(`${count(found.length, 'use')} in ${users} of ${count(files.length, 'document')}. ${ONLY_DOCUMENTS}`);
  return errors.length === 0;
}

function wayOf({ via }: FoundUse): string {
  if ('name' in via) return `<${via.name}>`;
  return 'element' in via
    ? `${via.element} element`
    : splitKey(via.syntax).toReversed().join(' ').replace('* ', '');
}

function printUses(root: string, found: FoundUse[], json: boolean): void {
  if (!json) return found.forEach((use) => print(`${displayPlace(root, use.place)}  ${wayOf(use)}`));
  const list = found.map((use) => ({
    ...use.place,
    file: displayPath(root, use.place.file),
    name: use.name,
    source: displayPath(root, use.source),
    via: wayOf(use),
  }));
  print(JSON.stringify({ uses: list }, undefined, 2));
}

/** One line for each file of the site's own that holds a component. */
async function printCounts(
  { session: { catalog } }: OpenSite,
  layers: Layer[],
  found: FoundUse[],
  json: boolean,
): Promise<void> {
  const { root } = catalog.graph;
  const isOwn = (source: string): boolean =>
    !source.includes('node_modules/') && isFile(resolve(root, source));
  // Tracing a name takes time, and an icon pack has thousands.
  const mayBeOwn = (name: string, { names }: Layer): boolean =>
    names
      .get(name)
      ?.some(({ reference }) => !isDeclared(catalog.graph, packageNameIn(reference.specifier) ?? '')) ?? true;
  const rows = (await Promise.all(layers.map((layer) => layerRows(catalog, layer, mayBeOwn)))).flat();
  const used = found.map(({ name, source }) => ({ name, source: displayPath(root, source) }));
  const counts = groupBy(used, ({ source }) => source);
  const listed = rows.flatMap(({ kind, name, source }) =>
    source && kind !== 'members' ? { name: kind === 'name' ? name : '', source } : [],
  );
  const components = [...groupBy([...listed, ...used], ({ source }) => source)]
    .filter(([source]) => isOwn(source))
    .map(([source, all]) => ({
      names: [...new Set(all.map(({ name }) => name).filter(Boolean))],
      source,
      uses: counts.get(source)?.length ?? 0,
    }))
    .toSorted((a, b) => b.uses - a.uses || a.source.localeCompare(b.source, 'en'));
  if (json) print(JSON.stringify({ components }, undefined, 2));
  else {
    printTable([
      ['Uses', 'Name', 'Source'],
      ...components.map((row) => [String(row.uses), row.names.join(', '), row.source]),
    ]);
  }
}
