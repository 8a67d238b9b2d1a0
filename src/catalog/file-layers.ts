import { listExports } from '../modules/list-exports.ts';
import type { ModuleGraph } from '../modules/module-graph.ts';
import { isReadable } from '../modules/parse-module.ts';
import { readObjectExports, type ObjectExport } from '../modules/read-object-exports.ts';
import { traceExport } from '../modules/trace-export.ts';
import { fileRequest, type Edge } from '../modules/types.ts';
import { Diagnostic } from '../shared/diagnostic.ts';
import { isIdentifier } from '../shared/identifiers.ts';
import { isFile } from '../shared/paths.ts';
import { addCandidate, emptyLayer, type Candidate, type Layer, type Warn } from './layer.ts';

/** The keys of a directory file's exported objects, and its other exports as a barrel's. */
export async function directoryLayer(graph: ModuleGraph, file: string, warn: Warn): Promise<Layer> {
  const objects = graph.files.read(file, readObjectExports);
  const self = fileRequest(file);
  const isObject = new Set(objects.map(({ exported }) => exported));
  const exports = await listExports(graph, self);
  if (exports.includes('default') && !isObject.has('default')) {
    warn(noLiteral(file, 'default', 'export default'));
  }
  const barrel = exports
    .filter((name) => name !== 'default' && !isObject.has(name))
    .map((name): Candidate => ({ name, rank: 'found', reference: { ...self, name } }));
  const bareImports = (await graph.describe(file))?.bareImports;
  return layerOf(file, [
    ...objects.flatMap((object) => keyCandidates(graph, file, object, warn, bareImports)),
    ...barrel,
  ]);
}

/** The keys of a layout's `components` export, if it has one. */
export async function layoutLayer(
  graph: ModuleGraph,
  layout: string,
  warn: Warn,
): Promise<Layer | undefined> {
  if (!isReadable(layout) || !isFile(layout) || !graph.files.read(layout, mayExportComponents)) {
    return undefined;
  }
  if (!(await graph.describe(layout))?.exports.has('components')) return undefined;
  const source = (await traceExport(graph, { ...fileRequest(layout), name: 'components' }))?.steps.at(-1);
  const objects =
    source && (await graph.describe(source.id)) ? graph.files.read(source.id, readObjectExports) : [];
  const object = objects.find(({ exported }) => exported === source?.name);
  if (source && object) return layerOf(layout, keyCandidates(graph, source.id, object, warn));
  warn(noLiteral(layout, 'components', 'export const components ='));
  return undefined;
}

function noLiteral(file: string, exported: string, statement: string): Diagnostic {
  const problem = `The keys of its \`${exported}\` export cannot be known without running code.`;
  return new Diagnostic({ file }, problem, `Write them out: ${statement} { Button, Link }`);
}

/** Most layouts export no components, and those are not ours to parse or to find fault with. */
function mayExportComponents(text: string): boolean {
  return /\bexport\s*(?:(?:const|let|var)\s+|\{[^}]*\b)components\b/.test(text);
}

function keyCandidates(
  graph: ModuleGraph,
  file: string,
  { exported, keys, unknown }: ObjectExport,
  warn: Warn,
  bareImports: Edge[] = [],
): Candidate[] {
  for (const at of unknown) {
    const problem = 'The keys here cannot be known without running code, so they are not auto-imported.';
    warn(new Diagnostic(graph.files.locate(file, at), problem, 'Write each one out: { Button, Link }'));
  }
  return [...keys].map(([name, { at, imported }]): Candidate => {
    if (imported) {
      return {
        name,
        rank: 'listed',
        reference: { ...graph.request(file, imported), name: imported.name },
        bareImports,
      };
    }
    const reference = { ...fileRequest(file), place: graph.files.locate(file, at), name: exported };
    return { name, rank: 'listed', reference, key: name };
  });
}

/** Of two candidates for a name, the first wins. */
function layerOf(file: string, candidates: Candidate[]): Layer {
  const layer = emptyLayer({ file });
  for (const candidate of candidates) {
    const { name } = candidate;
    if (isIdentifier(name) && !layer.names.has(name)) addCandidate(layer, candidate);
    if (/^[a-z]/.test(name) && !layer.elements.has(name)) layer.elements.set(name, candidate);
  }
  return layer;
}
