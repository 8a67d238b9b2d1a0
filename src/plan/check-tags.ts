import { Catalog } from '../catalog/catalog.ts';
import { componentName } from '../catalog/scope.ts';
import { checkProps } from '../props/check-props.ts';
import { readProps, type ComponentProps } from '../props/read-props.ts';
import { Diagnostic, unlessBroken } from '../shared/diagnostic.ts';
import { groupBy } from '../shared/maps.ts';
import { mapPictures, pictureKey } from '../shared/pictures.ts';
import { impliedProps } from '../syntax/claims.ts';
import { UNKNOWN_VALUE, type WrittenTag } from '../syntax/written-tag.ts';
import { Locator } from './locator.ts';
import type { Planning } from './plan-names.ts';
import type { Plan } from './plan.ts';
import { findDefinition } from './variable-of-tag.ts';

/** Warns of each tag whose props or slots do not fit the component that we import for it. */
export async function checkTags(
  { catalog, file, scope, facts }: Pick<Planning, 'catalog' | 'file' | 'scope' | 'facts'>,
  plan: Plan,
): Promise<Diagnostic[]> {
  const locator = new Locator(file, facts.uses);
  const warnings: Diagnostic[] = [];
  for (const [tag, uses] of groupBy(facts.tags, ({ name }) => name)) {
    const component = await readComponent(catalog, plan, tag);
    if (!component) continue;
    const name = componentName(scope, tag);
    // A title is both the prop `title` and the slot `label`, and a component need take only one.
    const ours = [...impliedProps(tag), ...(/^(?:alert|directive):/.test(tag) ? ['title', 'label'] : [])];
    for (const [index, use] of uses.entries()) {
      for (const { message, hint } of checkProps(
        { ...use, name, props: withoutPictures(use, plan), ours },
        component,
      )) {
        warnings.push(new Diagnostic(locator.ofTag(tag, index), message, hint));
      }
    }
  }
  return warnings;
}

/** A component that does not parse is the bundler's to report. */
function readComponent(catalog: Catalog, plan: Plan, tag: string): Promise<ComponentProps | undefined> {
  return unlessBroken(async () => {
    const definition = await findDefinition(catalog, plan, tag);
    return definition && readProps(catalog.graph, definition);
  });
}

/** The path of a picture is not what the component gets. */
function withoutPictures({ name, props }: WrittenTag, { pictures }: Plan): Record<string, unknown> {
  if (pictures.size === 0) return props;
  const entries = Object.entries(props).map(([prop, value]) => [
    prop,
    mapPictures(name, prop, value, (picture) =>
      pictures.has(pictureKey(picture)) ? UNKNOWN_VALUE : picture.path,
    ),
  ]);
  return Object.fromEntries(entries) as Record<string, unknown>;
}
