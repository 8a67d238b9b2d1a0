import type { Catalog } from '../../catalog/catalog.ts';
import { resolveMember } from '../../catalog/kits.ts';
import type { ResolvedComponent } from '../../catalog/layer.ts';
import { elementTarget, syntaxTarget } from '../../catalog/scope.ts';
import type { SyntaxKey } from '../../config-schema/config.ts';
import { traceExport } from '../../modules/trace-export.ts';
import { definingFile, type Reference, type Route } from '../../modules/types.ts';
import type { InspectedDocument } from '../../plan/inspect.ts';
import { unlessBroken } from '../../shared/diagnostic.ts';
import { handImports } from '../prune/hand-imports.ts';

/** A component that a document uses, and how. */
export interface UsedComponent {
  /** What an author calls it, such as `Callout` or `Card.Title`. */
  name: string;
  /** As a tag or a value, for an element such as `a`, or for a key such as `directive:tip`. */
  via: { name: string } | { element: string } | { syntax: SyntaxKey };
  /** The import that an author would write for it. */
  reference: Reference;
  route: Route;
  /** The file that defines it. */
  source: string;
}

/** Every component of a document: those that we import, and those that it imports itself. */
export async function usedComponents(
  catalog: Catalog,
  document: InspectedDocument,
): Promise<UsedComponent[]> {
  const { plan, scope } = document;
  const overrides = [
    ...[...plan.elements.keys()].map((element) => [{ element }, elementTarget(scope, element)] as const),
    ...[...plan.syntax.keys()].map((syntax) => [{ syntax }, syntaxTarget(scope, syntax)] as const),
  ];
  const names = new Set(
    document.facts.uses.map(({ name, members }) => [name, ...members.slice(0, 1)].join('.')),
  );
  const found = await Promise.all([
    ...[...names].map((name) => unlessBroken(() => ofName(catalog, document, name))),
    ...overrides.map(([via, target]) =>
      unlessBroken(async () => {
        if (!target) return undefined;
        if ('reference' in target) return describe(target.name, via, await catalog.choose(target));
        const own = await ofName(catalog, document, target.value);
        return own ? { ...own, via } : describe(target.value, via, await catalog.lookUp(scope, target.value));
      }),
    ),
  ]);
  return found.filter((used) => used !== undefined);
}

function describe(
  name: string,
  via: UsedComponent['via'],
  resolved: ResolvedComponent | undefined,
): UsedComponent | undefined {
  return (
    resolved && {
      name,
      via,
      reference: resolved.candidate.reference,
      route: resolved.route,
      source: definingFile(resolved.route),
    }
  );
}

async function ofName(
  catalog: Catalog,
  document: InspectedDocument,
  tag: string,
): Promise<UsedComponent | undefined> {
  const { file, plan } = document;
  const [name = '', member] = tag.split('.');
  const resolved = ((member && plan.kits.get(name)) || plan.supplied.get(name))?.resolved;
  const part = member && resolved && (await resolveMember(catalog, resolved, member));
  if (part) return { ...describe(tag, { name: tag }, resolved)!, source: definingFile(part.route) };

  const hand = resolved ? undefined : handImports(document).find(({ local }) => local === name);
  const whole = hand
    ? { specifier: hand.specifier, name: hand.name, importer: file, place: undefined }
    : resolved?.candidate.reference;
  if (!whole) return undefined;
  if (resolved && !(member && whole.name === null)) return describe(tag, { name: tag }, resolved);
  const reference = { ...whole, name: whole.name ?? member ?? null };
  const route = await traceExport(catalog.graph, reference);
  return route && { name: tag, via: { name: tag }, reference, route, source: definingFile(route) };
}
