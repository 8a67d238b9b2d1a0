import { readdirSync } from 'node:fs';
import { posix } from 'node:path';
import type { ModuleGraph } from '../modules/module-graph.ts';
import { isScript } from '../modules/parse-module.ts';
import { starExports } from '../modules/star-exports.ts';
import type { ModuleInfo } from '../modules/types.ts';
import { attempt, Diagnostic, type Location } from '../shared/diagnostic.ts';
import { LIMITS } from '../shared/limits.ts';
import { createCache } from '../shared/maps.ts';
import { isFile, isFolder, isRelative } from '../shared/paths.ts';

const LARGE_BARREL = 200;
const ENDINGS = ['', '.ts', '.tsx', '.js', '.jsx', '.mjs', '.mts'];

const listings = createCache<Set<string>>();

/**
 * Where "go to definition" should land for these exports of a module. Every name needs an answer, used or not,
 * so this takes short cuts that tracing may not: it trusts the first star, and looks for relative files without
 * asking Vite. A name that leads into a broken file has no answer.
 */
export async function findDefinitions(
  graph: ModuleGraph,
  file: string,
  names: (string | null)[],
  depth = 0,
): Promise<(Location | undefined)[]> {
  const isWorthReading =
    isScript(file) && depth < LIMITS.reexportDepth && names.some((name) => name !== null);
  const module = isWorthReading ? await attempt(() => graph.describe(file)) : undefined;
  if (module instanceof Diagnostic) return [];
  if (!module) return names.map(() => ({ file }));

  const needsStars = names.some((name) => name !== null && !module.exports.has(name));
  const stars = needsStars ? await attempt(() => starExports(graph, file, module)) : undefined;
  const owners = stars instanceof Diagnostic ? undefined : stars?.owners;
  const found: (Location | undefined)[] = [];
  for (const name of names) {
    const owner = name === null || module.exports.has(name) ? { id: file, module } : owners?.get(name)?.[0];
    const entry = name === null ? undefined : owner?.module.exports.get(name);
    if (!owner || !entry) {
      found.push(!owner && stars instanceof Diagnostic ? undefined : { file });
      continue;
    }
    const next = entry.kind === 'reexport' && (await findFile(graph, entry.specifier, owner.id));
    if (!next) found.push(graph.files.locate(owner.id, entry.at));
    else if (isIcon(owner.module, next)) found.push({ file: next });
    else found.push((await findDefinitions(graph, next, [entry.name], depth + 1))[0]);
  }
  return found;
}

/** The files behind a large barrel are taken for an icon set, and are too many to open. */
function isIcon(barrel: ModuleInfo, file: string): boolean {
  return barrel.exports.size > LARGE_BARREL && !/\/index\.\w+$/.test(file);
}

export async function findFile(
  graph: ModuleGraph,
  specifier: string,
  importer: string,
): Promise<string | undefined> {
  return guessFile(graph, specifier, importer) ?? graph.resolve(specifier, importer);
}

/** The file that a relative specifier most likely means. */
function guessFile(graph: ModuleGraph, specifier: string, importer: string): string | undefined {
  if (!isRelative(specifier)) return undefined;
  const split = specifier.lastIndexOf('/') + 1;
  const [way, name] = [specifier.slice(0, split), specifier.slice(split)];
  const folder = posix.join(importer, '..', way, '.');
  const files = listings(graph, folder, () => filesIn(folder));
  const ending = ENDINGS.find((candidate) => files.has(name + candidate));
  return ending === undefined ? undefined : `${folder}/${name}${ending}`;
}

function filesIn(folder: string): Set<string> {
  const entries = isFolder(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  return new Set(
    entries.filter((entry) => entry.isFile() || isFile(`${folder}/${entry.name}`)).map(({ name }) => name),
  );
}
