import type { Node } from 'estree-jsx';
import { listExports } from '../modules/list-exports.ts';
import type { ModuleGraph } from '../modules/module-graph.ts';
import { isScript, parseModule } from '../modules/parse-module.ts';
import { readObjectExports } from '../modules/read-object-exports.ts';
import { readTopLevel } from '../modules/top-level.ts';
import { definingFile, definitionOf } from '../modules/types.ts';
import { Diagnostic, unlessBroken } from '../shared/diagnostic.ts';
import { declaredNames } from '../shared/estree.ts';
import { isComponentName } from '../shared/identifiers.ts';
import { nearest } from '../shared/nearest.ts';
import { isFile } from '../shared/paths.ts';
import type { Catalog } from './catalog.ts';
import type { ResolvedComponent } from './layer.ts';
import { objectKeys } from './scan-exports.ts';
import type { Scope } from './scope.ts';

/** The kit that goes with what a name means in a scope, or that has the name to itself. */
export async function findKit(
  catalog: Catalog,
  { layers }: Pick<Scope, 'layers'>,
  name: string,
  resolved: ResolvedComponent | undefined,
): Promise<ResolvedComponent | undefined> {
  if (resolved && !resolved.candidate.scanned) return undefined;
  const layer = layers.find(({ names, kits }) =>
    resolved ? names.get(name)?.includes(resolved.candidate) : kits.has(name),
  );
  const kits = layer?.kits.get(name);
  return kits && catalog.choose(kits);
}

/**
 * Whether `<Card.Title>` means a part of the kit. If not, it is a property that the component has of its own.
 * A member that can be neither is an error.
 */
export async function isKitMember(
  graph: ModuleGraph,
  kit: ResolvedComponent,
  component: ResolvedComponent | undefined,
  member: string,
): Promise<boolean> {
  const { name, reference } = kit.candidate;
  const isOwn =
    component &&
    component.route.definition !== kit.route.definition &&
    (await hasProperty(graph, component, member));
  if (isOwn === true) return false;
  const { keys, isOpen } = await membersOf(graph, kit);
  if (isOpen || keys.includes(member)) return true;
  if (isOwn === 'perhaps') return false;
  const members = keys.filter((key) => /^\p{Lu}/u.test(key));
  const [close] = nearest(member, members);
  throw new Diagnostic(
    undefined,
    `<${name}.${member}> does not exist: ${graph.display(reference.importer)} has no '${member}'.`,
    `${close ? `Did you mean <${name}.${close}>? ` : ''}Its members are ${members.join(', ')}.`,
  );
}

/** What a name means in a scope, and the components among its members if it is a kit or a namespace. */
export async function lookUpWithMembers(
  catalog: Catalog,
  scope: Pick<Scope, 'layers'>,
  name: string,
): Promise<{ component?: ResolvedComponent; kit?: ResolvedComponent; members: string[] }> {
  const resolved = await catalog.lookUp(scope, name);
  const isNamespace = resolved && definitionOf(resolved.route).name === null;
  const kit = isNamespace ? resolved : await findKit(catalog, scope, name, resolved);
  const members = kit ? (await membersOf(catalog.graph, kit)).keys.filter(isComponentName) : [];
  return { component: isNamespace ? undefined : resolved, kit, members };
}

/** `isOpen` says that it may have more, which cannot be read from its code. */
async function membersOf(
  graph: ModuleGraph,
  { candidate: { kit, reference } }: ResolvedComponent,
): Promise<{ keys: string[]; isOpen: boolean }> {
  const ofObject = kit === 'object' && (await objectKeys(graph, reference.importer));
  return ofObject || { keys: await listExports(graph, reference), isOpen: false };
}

/** The import behind a key of a kit's object. An island needs one: Astro cannot find a key in the browser. */
export async function resolveMember(
  catalog: Catalog,
  { candidate }: ResolvedComponent,
  member: string,
): Promise<ResolvedComponent | undefined> {
  const { graph } = catalog;
  const index = candidate.reference.importer;
  const objects = candidate.kit === 'object' ? graph.files.read(index, readObjectExports) : [];
  const imported = objects.find(({ exported }) => exported === 'default')?.keys.get(member)?.imported;
  if (!imported) return undefined;
  const reference = { ...graph.request(index, imported), name: imported.name };
  return catalog.choose({ name: candidate.name + member, rank: 'listed', reference });
}

async function hasProperty(
  graph: ModuleGraph,
  { route }: ResolvedComponent,
  member: string,
): Promise<boolean | 'perhaps'> {
  const file = definingFile(route);
  if (!isFile(file)) return 'perhaps';
  const scripts = route.steps.map(({ id }) => id).filter(isScript);
  const texts = scripts.map((id) => graph.files.read(id, String));
  if (texts.some((text) => text.match(/(?<=\.)[\w$]+(?=\s*=[^=])/g)?.includes(member))) return true;
  if (texts.some((text) => text.includes('Object.assign'))) return 'perhaps';
  if (!isScript(file)) return false;
  const own = (await graph.describe(file))?.exports.get(definitionOf(route).name ?? '');
  const functions = await unlessBroken(() => graph.files.read(file, readFunctions));
  return own?.kind === 'local' && functions?.has(own.binding) ? false : 'perhaps';
}

/** The top-level names that are plain functions, and so have only the properties that they are given. */
function readFunctions(text: string, file: string): Set<string> {
  const program = parseModule(text, file);
  const isFunction = (node: Node | undefined): boolean => Boolean(node?.type.includes('Function'));
  const variables = [...readTopLevel(program).values].filter(([, value]) => isFunction(value));
  const declared = program.body
    .map((statement) => ('declaration' in statement ? statement.declaration : statement) as Node)
    .filter(isFunction)
    .map((node) => declaredNames(node)[0] ?? 'default');
  return new Set([...variables.map(([name]) => name), ...declared]);
}
