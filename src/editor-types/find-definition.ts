import { readdirSync } from 'node:fs';
import { posix } from 'node:path';
import type { ModuleGraph } from '../modules/module-graph.ts';
import { isScript } from '../modules/parse-module.ts';
import { starExports } from '../modules/star-exports.ts';
import type { Location } from '../shared/fault.ts';
import { LIMITS } from '../shared/limits.ts';
import { isFile, isFolder, isRelative } from '../shared/paths.ts';

/** The files behind a barrel this large are an icon set, and too many to open. */
const LARGE_BARREL = 200;
const ENDINGS = ['', '.ts', '.tsx', '.js', '.jsx', '.mjs', '.mts'];

/**
 * Where "go to definition" should land. Every name needs an answer, used or not, so this takes short cuts
 * that tracing may not: it trusts the first star, and looks for relative files without asking Vite.
 */
export async function findDefinition(
  graph: ModuleGraph,
  start: string,
  exported: string | null,
): Promise<Location> {
  let [file, name] = [start, exported];
  for (let depth = 0; name !== null && isScript(file) && depth < LIMITS.reexportDepth; depth++) {
    const module = await graph.describe(file);
    if (!module) break;
    const owner = module.exports.has(name)
      ? { id: file, module }
      : (await starExports(graph, file, module)).owners.get(name)?.[0];
    const entry = owner?.module.exports.get(name);
    if (!owner || !entry) break;
    const next = entry.kind === 'reexport' && (await findFile(graph, entry.specifier, owner.id));
    if (!next) return graph.files.locate(owner.id, entry.at);
    [file, name] = [next, entry.name];
    if (owner.module.exports.size > LARGE_BARREL && !/\/index\.\w+$/.test(file)) break;
  }
  return { file };
}

/** The file that a specifier most likely means. */
export function findFile(
  graph: ModuleGraph,
  specifier: string,
  importer: string,
): string | Promise<string | undefined> {
  if (isRelative(specifier)) {
    const split = specifier.lastIndexOf('/') + 1;
    const [way, name] = [specifier.slice(0, split), specifier.slice(split)];
    const { folder, files } = graph.once(importer, way, () => {
      const path = posix.join(importer, '..', way, '.');
      return { folder: path, files: graph.once(filesIn, path, () => filesIn(path)) };
    });
    const ending = ENDINGS.find((candidate) => files.has(name + candidate));
    if (ending !== undefined) return `${folder}/${name}${ending}`;
  }
  return graph.resolve(specifier, importer);
}

function filesIn(folder: string): Set<string> {
  const entries = isFolder(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  return new Set(
    entries.filter((entry) => entry.isFile() || isFile(`${folder}/${entry.name}`)).map(({ name }) => name),
  );
}
