import { createCache } from '../shared/maps.ts';
import { isInstalled, isOwnFile, isRelative, isStylesheet } from '../shared/paths.ts';
import { hasOtherBuilds, isDeclared, packageNameIn, packageOf } from './manifest.ts';
import type { ModuleGraph } from './module-graph.ts';
import { nameListed, nameModule } from './name-module.ts';
import { keepsUnusedImports } from './tsconfig.ts';
import type { Edge, Route, Step } from './types.ts';

/** Something that a document loads. */
export interface Load {
  id: string;
  specifier: string;
  /**
   * Where it comes in the listed module's order of loading. `[40, 12]` means: by the statement at offset 40 of that
   * module, and then by the one at offset 12 of the barrel that this imports.
   */
  order: number[];
}

/** The import that a document needs for one value. */
export interface Import extends Load {
  name: string | null;
  /** The module that an author would have imported. */
  listed: string;
  /** The last of the skipped barrels that is in no installed package. */
  ownBarrel?: string;
  /** The bare imports of the skipped barrels. */
  effects: Load[];
  /** Why the import does not go all the way to the defining file. */
  stopped?: string;
}

interface ImportOptions {
  direct?: boolean;
  /** The browser loads the same import, and nothing else that the document imports. */
  isIsland?: boolean;
}

/** Goes as far along a route as it can be shown not to change what the import does. */
export async function shortestImport(
  graph: ModuleGraph,
  route: Route,
  document: string,
  { direct = true, isIsland = false }: ImportOptions = {},
): Promise<Import> {
  const [first] = route.steps;
  const veto = !direct ? '`direct` is false' : graph.host.isTest ? 'a test may mock the barrel' : undefined;
  const { reached, stopped } = veto
    ? { reached: [], stopped: route.steps.length > 1 ? veto : undefined }
    : await walk(graph, route, document, isIsland);
  let reason = stopped;
  // A step that cannot be named is no dead end: a package may hide a barrel and publish what lies behind it.
  for (const { step, entry, order, effects } of reached.toReversed()) {
    const specifier = mayLoadTwice(graph, entry, step) ? undefined : await nameModule(graph, step, document);
    if (specifier && canRelyOn(graph, route, specifier)) {
      const skipped = route.steps.slice(0, route.steps.indexOf(step));
      const ownBarrel = skipped.findLast(({ id }) => !isInstalled(graph.root, id))?.id;
      const { id, name } = step;
      return { id, specifier, name, listed: first.id, ownBarrel, order, effects, stopped: reason };
    }
    reason = `no safe path leads from here to ${graph.display(step.id)}`;
  }
  const specifier = await nameListed(graph, first, document);
  return {
    id: first.id,
    specifier,
    name: first.name,
    listed: first.id,
    order: [0],
    effects: [],
    stopped: reason,
  };
}

interface ReachedModule extends Pick<Import, 'order' | 'effects'> {
  step: Step;
  /** The last module on the way that was not asked for by a relative path. */
  entry: string;
}

/** The steps behind the barrels that may be skipped, each with what must be loaded in their place. */
async function walk(
  graph: ModuleGraph,
  route: Route,
  document: string,
  isIsland: boolean,
): Promise<{ reached: ReachedModule[]; stopped?: string }> {
  const [first, ...rest] = route.steps;
  const reached: ReachedModule[] = [];
  // Whether Astro adds the styles of a browser's own build to the page depends on how the island is imported.
  const forked = isIsland ? rest.find((step) => hasOtherBuilds(graph, step)) : undefined;
  if (forked) return { reached, stopped: severalBuilds(forked) };
  let here: ReachedModule = { step: first, entry: first.id, order: [0], effects: [] };
  for (const step of rest) {
    const barrel = here.step;
    const edges = await effectsOfSkipping(graph, barrel);
    if (typeof edges === 'string') return { reached, stopped: edges };
    if (await isPrebundled(graph, step)) return { reached, stopped: prebundled(step) };
    const effects = [...here.effects];
    for (const edge of edges) {
      const effect = await bareImportFor(graph, barrel.id, edge, document);
      const isReachable =
        effect && (isOwnFile(graph.root, barrel.id) || canRelyOn(graph, route, effect.specifier));
      if (!isReachable || (isIsland && !isStylesheet(effect.id))) {
        const why = isReachable ? 'the island needs too' : 'only it can reach';
        return { reached, stopped: `${graph.display(barrel.id)} loads '${edge.specifier}', which ${why}` };
      }
      effects.push({ ...effect, order: [...here.order, edge.at] });
    }
    here = {
      step,
      entry: isRelative(step.specifier) ? here.entry : step.id,
      order: [...here.order, step.at],
      effects,
    };
    reached.push(here);
  }
  return { reached };
}

const effectsByBarrel = createCache<Promise<Edge[] | string>>();

/** What a document must load in the place of a barrel, or the reason why it must load the barrel itself. */
function effectsOfSkipping(graph: ModuleGraph, barrel: Step): Promise<Edge[] | string> {
  return effectsByBarrel(graph, `${barrel.id}\0${barrel.specifier}`, async () => {
    const name = graph.display(barrel.id);
    const module = await graph.describe(barrel.id);
    if (!module?.skippable) return `${name} has code of its own`;
    if (hasOtherBuilds(graph, barrel)) {
      return severalBuilds(barrel);
    }
    if (await isPrebundled(graph, barrel)) return prebundled(barrel);
    const [unused] = module.unusedImports;
    const keeps = unused ? await keepsUnusedImports(graph.root, barrel.id) : false;
    if (keeps === undefined) {
      return `${name} has an unused import of '${unused!.specifier}', which may load it`;
    }
    const edges = [...module.bareImports, ...(keeps ? module.unusedImports : [])];
    const mayBeDropped = edges[0] && packageOf(graph, barrel.id)?.hasSideEffectsField;
    return mayBeDropped ? `${name} loads '${edges[0]!.specifier}', which \`sideEffects\` may drop` : edges;
  });
}

async function isPrebundled(graph: ModuleGraph, { specifier, importer }: Step): Promise<boolean> {
  return Boolean((await graph.resolution(specifier, importer))?.isPrebundled);
}

function severalBuilds({ specifier }: Step): string {
  return `'${specifier}' has several builds, and Vite must choose`;
}

function prebundled({ specifier }: Step): string {
  return `the dev server pre-bundles '${specifier}'`;
}

/**
 * A package that only another package depends on resolves by the luck of hoisting, and not under pnpm.
 * The site can rely on those that it declares, and on those that it names itself on the way.
 */
function canRelyOn(graph: ModuleGraph, { steps }: Route, specifier: string): boolean {
  const name = packageNameIn(specifier);
  return (
    name === undefined ||
    isDeclared(graph, name) ||
    steps.some(
      (step, index) =>
        (index === 0 || isOwnFile(graph.root, step.importer)) && packageNameIn(step.specifier) === name,
    )
  );
}

/** Vite may leave a package's plain JavaScript to Node, while it bundles an entry in any other language. */
function mayLoadTwice({ root }: ModuleGraph, entry: string, { id }: Step): boolean {
  const isPlain = (file: string): boolean => /\.[cm]?js$/.test(file);
  return isInstalled(root, id) && isPlain(id) && !isPlain(entry);
}

/** How a document can load what a bare import in `importer` loads. */
export async function bareImportFor(
  graph: ModuleGraph,
  importer: string,
  edge: Edge,
  document: string,
): Promise<Omit<Load, 'order'> | undefined> {
  const id = await graph.require(graph.request(importer, edge));
  const specifier = await nameModule(graph, { id, specifier: edge.specifier, importer }, document);
  return specifier === undefined ? undefined : { id, specifier };
}

export function compareLoadOrder(a: Load, b: Load): number {
  const index = a.order.findIndex((at, depth) => at !== b.order[depth]);
  // A barrel that must be loaded goes first, as it loads all that lies behind it in the right order.
  return index === -1 || index >= b.order.length
    ? a.order.length - b.order.length
    : a.order[index]! - b.order[index]!;
}
