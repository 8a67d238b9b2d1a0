import { posix } from 'node:path';
import type { Catalog } from '../../catalog/catalog.ts';
import { namesIn, type Layer } from '../../catalog/layer.ts';
import { isSet } from '../../config-schema/config.ts';
import { packageNameIn } from '../../modules/manifest.ts';
import { definingFile } from '../../modules/types.ts';
import { allLayers } from '../../plan/all-layers.ts';
import { describeName, describeUnnamed, type ComponentReference } from '../../plan/reference.ts';
import { ruleOf } from '../../plan/rows.ts';
import { skimDocument } from '../../plan/skim-document.ts';
import { Diagnostic, displayPlace, unlessBroken } from '../../shared/diagnostic.ts';
import { isComponentName } from '../../shared/identifiers.ts';
import { groupBy } from '../../shared/maps.ts';
import { isAbsolute, isInstalled, readText } from '../../shared/paths.ts';
import type { Invocation } from '../parse-arguments.ts';
import { printDiagnostics } from '../report.ts';
import { print } from '../terminal.ts';
import { printReference, type Pack, type ScopedReference } from './print-reference.ts';

/** More names than this from one package, or from one folder of SVG files, are taken for a pack of icons. */
const PACK_SIZE = 100;

/** `list --props`: a reference of the components of the site, or of those that one document may use. */
export async function listProps(
  catalog: Catalog,
  file: string | undefined,
  { json, all, name: text }: Invocation,
): Promise<boolean> {
  const errors: Diagnostic[] = [];
  const layers = file
    ? await layersOf(catalog, file, errors)
    : (await allLayers(catalog, (error) => errors.push(error))).toReversed();
  errors.push(...layers.flatMap((layer) => layer.errors));
  const isEverywhere = ({ list }: Layer): boolean =>
    file !== undefined || (list !== undefined && !isSet(list));
  const everywhere = layers.filter(isEverywhere);
  const matches = (name: string): boolean => name.toLowerCase().includes(text?.toLowerCase() ?? '');
  const components: ScopedReference[] = [];
  const packs: Pack[] = [];

  for (const scope of [
    everywhere,
    ...layers.filter((layer) => !isEverywhere(layer)).map((layer) => [layer]),
  ]) {
    const only = scope === everywhere ? undefined : displayPlace(catalog.graph.root, scope[0]!.rule);
    const inScope = only ? [...scope, ...everywhere] : scope;
    const names = namesIn(scope)
      .filter((name) => isComponentName(name) && matches(name) && !catalog.config.provided.has(name))
      .toSorted();
    const ruleOfName = (name: string): string =>
      ruleOf(
        catalog,
        scope.find((layer) => layer.names.has(name) || layer.kits.has(name))!,
        name,
      );
    const named: ComponentReference[] = [];
    for (const ofRule of groupBy(names, ruleOfName).values()) {
      const pack = all || text !== undefined ? undefined : await asPack(catalog, inScope, ofRule);
      if (pack) packs.push({ ...pack, only });
      else for (const name of ofRule) named.push(...(await describeName(catalog, inScope, name)));
    }
    const unnamed = (await describeUnnamed(catalog, scope, named)).filter(({ name }) => matches(name));
    components.push(...[...named, ...unnamed].map((reference) => ({ ...reference, only })));
  }
  components.sort(
    (a, b) => a.name.localeCompare(b.name, 'en') || (a.only ?? '').localeCompare(b.only ?? '', 'en'),
  );
  print(json ? JSON.stringify({ components, packs }, undefined, 2) : printReference(components, packs));
  printDiagnostics(catalog.site.root, { errors, warnings: [] });
  return errors.length === 0;
}

async function layersOf(catalog: Catalog, file: string, errors: Diagnostic[]): Promise<Layer[]> {
  const { frontmatter } = skimDocument(isAbsolute(file) ? readText(file) : '', catalog.config);
  const { layers, error } = await catalog.scopeOf({ file, frontmatter });
  if (error) errors.push(error);
  return layers;
}

async function asPack(catalog: Catalog, layers: Layer[], names: string[]): Promise<Pack | undefined> {
  if (names.length <= PACK_SIZE) return undefined;
  const samples = [0, 1, 2, 3, 4].map((fifth) => names[Math.floor((fifth * names.length) / 5)]!);
  const resolved = await unlessBroken(() =>
    Promise.all(samples.map((name) => catalog.lookUp({ layers }, name))),
  );
  const files = resolved?.map((one) => (one ? definingFile(one.route) : '')) ?? [];
  if (!files[0] || !files.every((file) => file.endsWith('.svg') || isInstalled(catalog.graph.root, file))) {
    return undefined;
  }
  const [first] = await describeName(catalog, layers, samples[0]!);
  const source = packageNameIn(catalog.graph.display(files[0])) ?? '';
  return {
    source: isInstalled(catalog.graph.root, files[0])
      ? source
      : posix.dirname(catalog.graph.display(files[0])),
    count: names.length,
    samples,
    example: first?.example ?? `<${samples[0]} />`,
  };
}
