import { readdirSync } from 'node:fs';
import { posix } from 'node:path';
import { Diagnostic } from '../shared/diagnostic.ts';
import { nearest, suggest } from '../shared/nearest.ts';
import { displayPath, isAbsolute, isFolder, isRelative } from '../shared/paths.ts';
import { resolveFolders } from './resolve-folder.ts';
import type { ModuleRequest, Resolver } from './types.ts';

/** The error for a module that does not resolve, with the nearest path that exists. */
export async function missingModule(graph: Resolver, request: ModuleRequest): Promise<Diagnostic> {
  return new Diagnostic(request.place, `Cannot find '${request.specifier}'.`, await findCure(graph, request));
}

async function findCure(graph: Resolver, { specifier, importer, place }: ModuleRequest): Promise<string> {
  const parts = specifier.split('/');
  const isPath = isRelative(specifier) || isAbsolute(specifier);
  for (let known = parts.length; known > 0; known--) {
    const base = parts.slice(0, known).join('/');
    const [folder] = await resolveFolders(graph, base, importer);
    if (!folder) continue;
    if (known === parts.length) {
      const cure =
        typeof place === 'string' ? `use { '${specifier}': '*' } to take its files` : 'name a file in it';
      return `It is a folder with no index. Add an index.ts, or ${cure}.`;
    }
    const mended = mendPath(folder, parts.slice(known));
    if (mended && `${base}/${mended}` !== specifier) return `Did you mean '${base}/${mended}'?`;
    if (mended) return 'The file exists, but its package does not publish it. Use a path from its `exports`.';
    return `${displayPath(graph.root, folder) || 'The root'} has no '${parts[known]}'. ${suggest(parts[known]!, readdirSync(folder))}`;
  }
  return isPath
    ? 'Check the path.'
    : `Install the package, or check the alias in tsconfig.json. A path in the site starts with './'.`;
}

/** Follows `parts` down from a folder, taking the nearest entry wherever one is missing. */
function mendPath(folder: string, [part, ...rest]: string[]): string | undefined {
  if (part === undefined || !isFolder(folder)) return undefined;
  const entries = readdirSync(folder);
  const entry = entries.includes(part) ? part : nearestEntry(part, entries);
  if (entry === undefined || rest.length === 0) return entry;
  const below = mendPath(posix.join(folder, entry), rest);
  return below && `${entry}/${below}`;
}

/** Compares names without their extensions, which would make any two look alike. The same extension goes first. */
function nearestEntry(wanted: string, entries: string[]): string | undefined {
  const { name, ext } = posix.parse(wanted);
  for (const group of [entries.filter((entry) => posix.extname(entry) === ext), entries]) {
    const stems = group.map((entry) => posix.parse(entry).name);
    const stem = stems.includes(name) ? name : nearest(name, stems)[0];
    if (stem !== undefined) return group[stems.indexOf(stem)];
  }
  return undefined;
}
