import type { Catalog } from '../catalog/catalog.ts';
import { definingFile } from '../modules/types.ts';
import { Diagnostic } from '../shared/diagnostic.ts';
import type { Plan } from './plan.ts';
import type { Facts } from '../mdx/analyze/analyze.ts';

/** A warning for each tag of a document that we import, while the site passes another component by that name. */
export async function findShadowedProps(
  catalog: Catalog,
  { uses }: Facts,
  { supplied }: Plan,
): Promise<Diagnostic[]> {
  const tags = new Set(uses.filter(({ isTag, inEsm }) => isTag && !inEsm).map(({ name }) => name));
  const ours = [...supplied].filter(([name]) => tags.has(name));
  if (ours.length === 0) return [];
  const { graph } = catalog;
  const passed = await catalog.passedComponents();
  return ours.flatMap(([name, { resolved }]) =>
    (passed.get(name) ?? [])
      .filter(({ route }) => route?.definition !== resolved.route.definition)
      .map(({ place, route }) => {
        const theirs = route ? ` (${graph.display(definingFile(route))})` : '';
        return new Diagnostic(
          place,
          `The <${name}> passed here${theirs} loses to the auto-import of ${graph.display(definingFile(resolved.route))}.`,
          `To let the prop win, add \`provided: ['${name}']\` to autoImport(). Otherwise rename one of the two.`,
        );
      }),
  );
}
