import type { ListConfig } from '../config-schema/config.ts';
import { attempt, Diagnostic } from '../shared/diagnostic.ts';
import type { Catalog } from './catalog.ts';
import type { Layer } from './layer.ts';
import { isBareName } from './match-set.ts';
import { listedComponent } from './resolve-listed.ts';

/** Every error in what the options and any further layers list, used or not. Found names are left untraced. */
export async function verifyConfig(catalog: Catalog, further: Layer[] = []): Promise<Diagnostic[]> {
  const listed = await catalog.listedLayers();
  const errors = await Promise.all([
    ...[...new Set([...listed, ...further])].map((layer) => verifyLayer(catalog, layer)),
    ...catalog.config.lists.map((set) => verifyLayouts(catalog, set)),
  ]);
  return errors.flat();
}

async function verifyLayer(catalog: Catalog, layer: Layer): Promise<Diagnostic[]> {
  const listed = [...layer.names.values()].filter((candidates) =>
    candidates.some(({ rank }) => rank === 'listed' || rank === 'derived'),
  );
  const targets = [...layer.elements.values(), ...layer.syntax.values()].filter(
    (target) => 'reference' in target,
  );
  const results = await Promise.all(
    [...listed, ...targets].map(async (claims) => {
      const result = await attempt(() => catalog.choose(claims));
      return result instanceof Diagnostic ? [result.orAt([claims].flat()[0]!.reference.place)] : [];
    }),
  );
  return [...layer.errors, ...results.flat()];
}

async function verifyLayouts(
  { graph }: Catalog,
  { layouts = [], option, call }: ListConfig,
): Promise<Diagnostic[]> {
  const results = await Promise.all(
    layouts
      .filter((layout) => !isBareName(layout))
      .map((layout) =>
        attempt(async () =>
          graph.require(
            await listedComponent(graph, {
              specifier: layout,
              importer: call.importer,
              place: `${option}.layout`,
            }),
          ),
        ),
      ),
  );
  return results.filter((result) => result instanceof Diagnostic);
}
