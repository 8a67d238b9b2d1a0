import type { Catalog } from '../catalog/catalog.ts';
import { namesIn, type Layer } from '../catalog/layer.ts';
import { nameOfTarget } from '../catalog/scope.ts';
import { verifyConfig } from '../catalog/verify-config.ts';
import { frameworkOf } from '../modules/frameworks.ts';
import { definingFile } from '../modules/types.ts';
import { Diagnostic, unlessBroken } from '../shared/diagnostic.ts';
import { rootOf } from '../shared/identifiers.ts';
import { suggest } from '../shared/nearest.ts';
import { allLayers } from './all-layers.ts';
import { findMistakeInRule } from './plan-islands.ts';

/** Every mistake in the options and in any further layers, whether or not a document uses the name. */
export async function verifyOptions(catalog: Catalog, further: Layer[] = []): Promise<Diagnostic[]> {
  return [...(await verifyConfig(catalog, further)), ...(await verifyIslands(catalog))];
}

async function verifyIslands(catalog: Catalog): Promise<Diagnostic[]> {
  const rules = catalog.config.lists.flatMap(({ islands }) => [...islands]);
  if (rules.length === 0) return [];
  let layers = await catalog.listedLayers();
  let names = componentNames(layers);
  if (rules.some(([tag]) => !names.has(rootOf(tag)))) {
    layers = await allLayers(catalog);
    names = componentNames(layers);
  }
  const errors: Diagnostic[] = [];
  for (const [tag, rule] of rules) {
    if (!rule) continue;
    if (!names.has(rootOf(tag))) {
      errors.push(
        new Diagnostic(rule.option, `Nothing supplies <${rootOf(tag)}>.`, suggest(rootOf(tag), [...names])),
      );
      continue;
    }
    // Where several rules have the name, only a document's scope tells which is meant.
    const owners = layers.filter((layer) => layer.names.has(tag));
    const resolved =
      owners.length === 1 ? await unlessBroken(() => catalog.lookUp({ layers: owners }, tag)) : undefined;
    if (!resolved) continue;
    const framework = frameworkOf(catalog.graph, definingFile(resolved.route));
    const mistake = framework && findMistakeInRule(tag, rule, framework);
    if (mistake) errors.push(mistake);
  }
  return errors;
}

/** A component that the options give to a directive by its path is called after its file. */
function componentNames(layers: Layer[]): Set<string> {
  const targets = layers.flatMap(({ syntax }) => [...syntax.values()]);
  return new Set([
    ...namesIn(layers),
    ...targets.filter((target) => 'reference' in target).map(nameOfTarget),
  ]);
}
