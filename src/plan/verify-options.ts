import { nameOfTarget, type Catalog } from '../catalog/catalog.ts';
import type { Layer } from '../catalog/layer.ts';
import { verifyConfig } from '../catalog/verify-config.ts';
import { frameworkOf } from '../modules/frameworks.ts';
import { definingFile } from '../modules/types.ts';
import { attempt, Diagnostic } from '../shared/diagnostic.ts';
import { suggest } from '../shared/nearest.ts';
import { allLayers } from './all-layers.ts';
import { findMistakeInRule } from './plan-islands.ts';

/** Every mistake in the options and in any further layers, whether or not a document uses the name. */
export async function verifyOptions(catalog: Catalog, further: Layer[] = []): Promise<Diagnostic[]> {
  return [...(await verifyConfig(catalog, further)), ...(await verifyIslands(catalog))];
}

async function verifyIslands(catalog: Catalog): Promise<Diagnostic[]> {
  const rules = catalog.config.lists.flatMap(({ islands }) => [...islands]);
  let layers = await catalog.listedLayers();
  const rootOf = (tag: string): string => tag.split('.')[0]!;
  if (rules.some(([tag]) => !namesIn(layers).has(rootOf(tag)))) layers = await allLayers(catalog);
  const faults: Diagnostic[] = [];
  for (const [tag, rule] of rules) {
    if (!rule) continue;
    const names = namesIn(layers);
    if (!names.has(rootOf(tag))) {
      faults.push(
        new Diagnostic(rule.option, `Nothing supplies <${rootOf(tag)}>.`, suggest(rootOf(tag), [...names])),
      );
      continue;
    }
    // Where several rules have the name, only a document's scope tells which is meant.
    const owners = layers.filter((layer) => layer.names.has(tag));
    const resolved =
      owners.length === 1 ? await attempt(() => catalog.lookUp({ layers: owners }, tag)) : undefined;
    if (!resolved || resolved instanceof Diagnostic) continue;
    const framework = frameworkOf(catalog.graph, definingFile(resolved.route));
    if (framework) faults.push(...[findMistakeInRule(tag, rule, framework) ?? []].flat());
  }
  return faults;
}

function namesIn(layers: Layer[]): Set<string> {
  return new Set(
    layers.flatMap(({ names, kits, syntax }) => [
      ...names.keys(),
      ...kits.keys(),
      ...[...syntax.values()].filter((target) => 'reference' in target).map(nameOfTarget),
    ]),
  );
}
