import type { Node } from 'estree-jsx';
import { unlessBroken, type Location } from '../shared/diagnostic.ts';
import { startOf, staticKey, withoutTypes } from '../shared/estree.ts';
import { groupBy } from '../shared/maps.ts';
import { readTextOrNothing } from '../shared/paths.ts';
import { listExports } from './list-exports.ts';
import type { ModuleGraph } from './module-graph.ts';
import { isReadable } from './parse-module.ts';
import { mayPassMaps, readPassedMaps } from './read-passed-maps.ts';
import { traceExport } from './trace-export.ts';
import type { Reference, Route } from './types.ts';

/** One key of a map that the site passes as a `components` prop. */
export interface PassedComponent {
  name: string;
  place: Location;
  /** The way to its value, if that is imported. */
  route: Route | undefined;
}

/** Whether a file may pass a `components` prop, by a quick look at its text. */
export function passesComponents(file: string): boolean {
  return isReadable(file) && mayPassMaps(readTextOrNothing(file));
}

/** By name, the components that the site's files pass to documents, as far as their text shows. */
export async function passedComponents(
  graph: ModuleGraph,
  files: string[],
): Promise<Map<string, PassedComponent[]>> {
  const found: PassedComponent[] = [];
  for (const file of files.filter(passesComponents)) {
    // A file that does not parse is Astro's to report.
    await unlessBroken(async () => {
      for (const map of graph.files.read(file, readPassedMaps).passed) {
        found.push(...(await keysOf(graph, file, map, new Set())));
      }
    });
  }
  return groupBy(found, ({ name }) => name);
}

/** Every key that an expression may have, through variables, imports, spreads, branches and calls. */
async function keysOf(
  graph: ModuleGraph,
  file: string,
  expression: Node,
  seen: Set<Node>,
): Promise<PassedComponent[]> {
  const node = withoutTypes(expression);
  if (seen.has(node)) return [];
  seen.add(node);
  const { values, imports } = graph.files.read(file, readPassedMaps);
  const place = graph.files.locate(file, startOf(node));
  const referenceOf = (value: Node): Reference | undefined => {
    const imported = value.type === 'Identifier' ? imports.get(value.name) : undefined;
    return imported && { ...graph.request(file, imported), name: imported.name };
  };
  const keysOfAll = async (nodes: Node[], where = file): Promise<PassedComponent[]> =>
    (await Promise.all(nodes.map((part) => keysOf(graph, where, part, seen)))).flat();

  if (node.type === 'Property') {
    const [name, reference] = [staticKey(node), referenceOf(withoutTypes(node.value))];
    return name === undefined ? [] : [{ name, place, route: reference && (await trace(graph, reference)) }];
  }
  if (node.type !== 'Identifier') return keysOfAll(partsOf(node));

  const reference = referenceOf(node);
  if (!reference) return keysOfAll(values.get(node.name) ?? []);
  const route = await trace(graph, reference);
  const last = route?.steps.at(-1);
  if (!last || !isReadable(last.id)) return [];
  if (last.name === null) {
    const names = await listExports(graph, { ...last, place });
    return Promise.all(
      names.map(async (name) => ({ name, place, route: await trace(graph, { ...last, place, name }) })),
    );
  }
  const own = (await graph.describe(last.id))?.exports.get(last.name);
  const variables = graph.files.read(last.id, readPassedMaps).values;
  return keysOfAll((own?.kind === 'local' && variables.get(own.binding)) || [], last.id);
}

/** The parts of an expression that its keys may come from. */
function partsOf(node: Node): Node[] {
  switch (node.type) {
    case 'ObjectExpression':
      return node.properties;
    case 'SpreadElement':
    case 'AwaitExpression':
    case 'ReturnStatement':
      return node.argument ? [node.argument] : [];
    case 'ConditionalExpression':
      return [node.consequent, node.alternate];
    case 'LogicalExpression':
      return [node.left, node.right];
    case 'CallExpression':
      return [node.callee, ...node.arguments];
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
    case 'FunctionDeclaration':
      return [node.body];
    case 'BlockStatement':
      return node.body;
    default:
      return [];
  }
}

function trace(graph: ModuleGraph, reference: Reference): Promise<Route | undefined> {
  return unlessBroken(() => traceExport(graph, reference));
}
