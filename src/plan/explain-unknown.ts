import { posix } from 'node:path';
import type { Catalog } from '../catalog/catalog.ts';
import { describeSet } from '../catalog/match-set.ts';
import type { Scope } from '../catalog/scope.ts';
import { listExports } from '../modules/list-exports.ts';
import { isDeclared } from '../modules/manifest.ts';
import { definingFile } from '../modules/types.ts';
import { unlessBroken } from '../shared/diagnostic.ts';
import { createCache } from '../shared/maps.ts';
import { nearest } from '../shared/nearest.ts';
import type { Problem } from '../shared/problem.ts';
import { splitKey, type Claims } from '../syntax/claims.ts';
import type { UnknownSyntax } from '../syntax/scan/findings.ts';
import type { Facts } from './facts.ts';

const ASTRO_COMPONENTS = {
  'astro:assets': ['Image', 'Picture', 'Font'],
  'astro:components': ['Code', 'Debug'],
  'astro:transitions': ['ClientRouter'],
};
const STARLIGHT = '@astrojs/starlight/components';

const nearestInLayer = createCache<string[]>();

/** What to do about a name that nothing supplies: a set that has it, or the nearest names. */
export async function cureForUnknown(
  catalog: Catalog,
  scope: Scope,
  file: string,
  facts: Pick<Facts, 'declared'>,
  name: string,
): Promise<string> {
  const isDefault = catalog.config.lists.some(({ entries }) => entries[0]?.kind === 'default');
  const folder = catalog.graph.display(posix.join(catalog.site.srcDir, 'components'));
  const hints = scope.layers.flatMap((layer) => layer.hints.get(name) ?? []);
  for (const set of scope.missedSets) {
    if (!(await catalog.layerOf(set)).names.has(name)) continue;
    hints.push(`${set.option} has <${name}>, but applies only where ${describeSet(set)}.`);
  }
  const home = await findHome(catalog, name);
  if (home) {
    hints.push(
      `<${name}> comes with '${home}': add { '${home}': ['${name}'] } to \`imports\`${isDefault ? `, beside './${folder}/**'` : ''}.`,
    );
  }
  const shown = await closeNames(catalog, scope, name, [...facts.declared]);
  if (shown.length > 0) hints.push(`Did you mean ${shown.join(' or ')}?`);
  if (hints.length > 0) return hints.join(' ');

  const supplyIt = isDefault ? `Create ${folder}/${name}.astro` : 'Add it to `imports`';
  return `${supplyIt}${file.endsWith('.mdx') ? ', or import it here' : ''}. If it arrives by <Content components={…}>, list it in \`provided\`.`;
}

/** The names that one may be a slip for, as tags with their files. `declared` are the document's own. */
export function closeNames(
  catalog: Catalog,
  scope: Scope,
  name: string,
  declared: string[],
): Promise<string[]> {
  const fromLayers = scope.layers.flatMap((layer) =>
    nearestInLayer(layer, name, () => nearest(name, layer.names.keys())),
  );
  return Promise.all(
    nearest(name, [...declared, ...catalog.config.provided, ...fromLayers]).map(async (other) => {
      const resolved = declared.includes(other)
        ? undefined
        : await unlessBroken(() => catalog.lookUp(scope, other));
      if (!resolved) return `<${other}>`;
      return `<${other}> (${catalog.graph.display(definingFile(resolved.route))})`;
    }),
  );
}

/** The module of Starlight's or Astro's that has a component by this name. On a Starlight site, that goes first. */
async function findHome({ graph }: Catalog, name: string): Promise<string | undefined> {
  const importer = posix.join(graph.root, 'package.json');
  if (isDeclared(graph, '@astrojs/starlight')) {
    const names = await unlessBroken(() =>
      listExports(graph, { specifier: STARLIGHT, importer, place: undefined }),
    );
    if (names?.includes(name)) return STARLIGHT;
  }
  return Object.entries(ASTRO_COMPONENTS).find(([, names]) => names.includes(name))?.[0];
}

/** The words for a directive or an alert that is not listed. */
export function explainUnknownSyntax(
  { syntax }: Claims,
  { kind, name, written }: Pick<UnknownSyntax, 'kind' | 'name' | 'written'>,
): Problem {
  const listed = [...syntax.keys()].map(splitKey).flatMap(([other, key]) => (other === kind ? key : []));
  const [meant] = nearest(name, listed);
  const hint = meant
    ? `Did you mean ${kind === 'alert' ? `[!${meant.toUpperCase()}]` : written.replace(name, meant)}?`
    : `Give it a component: ${kind}s: { '${name}': 'YourComponent' }.`;
  return { message: `\`${written}\` is not listed in \`${kind}s\`, so it gets no component.`, hint };
}
