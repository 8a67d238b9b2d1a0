import { posix } from 'node:path';
import type { Catalog, Scope } from '../catalog/catalog.ts';
import { describeSet } from '../catalog/match-set.ts';
import { definingFile } from '../modules/types.ts';
import { attempt, Fault } from '../shared/fault.ts';
import { nearest } from '../shared/nearest.ts';
import type { Facts } from './read-facts.ts';

/** What to do about a name that nothing supplies: a set that has it, or the nearest names. */
export async function cureForUnknown(
  catalog: Catalog,
  scope: Scope,
  facts: Facts,
  name: string,
): Promise<string> {
  const hints: string[] = [];
  for (const set of scope.missedSets) {
    if (!(await catalog.layerOf(set)).names.has(name)) continue;
    hints.push(`${set.option} has <${name}>, but applies only where ${describeSet(set)}.`);
  }
  const fromLayers = scope.layers.flatMap((layer) =>
    catalog.graph.once(layer, name, () => nearest(name, layer.names.keys())),
  );
  const close = nearest(name, [...facts.declared, ...catalog.config.provided, ...fromLayers]);
  const shown = await Promise.all(
    close.map(async (other) => {
      const supply = facts.declared.has(other)
        ? undefined
        : await attempt(() => catalog.lookUp(scope, other));
      if (!supply || supply instanceof Fault) return `<${other}>`;
      return `<${other}> (${catalog.graph.display(definingFile(supply.route))})`;
    }),
  );
  if (shown.length > 0) hints.push(`Did you mean ${shown.join(' or ')}?`);
  if (hints.length > 0) return hints.join(' ');

  const isDefault = catalog.config.lists.some(({ entries }) => entries[0]?.kind === 'default');
  const file = catalog.graph.display(posix.join(catalog.srcDir, 'components', `${name}.astro`));
  const supplyIt = isDefault ? `Create ${file}` : 'Add it to `imports`';
  return `${supplyIt}, or import it here. If it arrives by <Content components={…}>, list it in \`provided\`.`;
}
