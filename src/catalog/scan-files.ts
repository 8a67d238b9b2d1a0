import { posix } from 'node:path';
import picomatch from 'picomatch';
import { glob } from 'tinyglobby';
import type { ModuleGraph } from '../modules/module-graph.ts';
import { resolveFolders } from '../modules/resolve-folder.ts';
import type { ModuleRequest } from '../modules/types.ts';
import { Diagnostic } from '../shared/diagnostic.ts';
import { LIMITS } from '../shared/limits.ts';
import { isInside, relativePath } from '../shared/paths.ts';
import { nameFromFile } from './name-from-file.ts';
import { listedComponent } from './resolve-listed.ts';

/** A glob, split into a real folder and the pattern below it. An alias may stand for several folders. */
export interface SplitGlob {
  folders: string[];
  pattern: string;
}

export type FileFilter = (file: string) => boolean;

const COMPONENT = /\.(?:astro|mdx|vue|svelte|m?[jt]s|[jt]sx)$/;
const ABOUT_THE_CODE =
  /(?:^|\/)(?:README|CHANGELOG|CONTRIBUTING|LICEN[CS]E|TODO|AGENTS|CLAUDE)(?:\.[\w-]+)?\.md$/;
const NOT_FOR_PAGES = ['**/_*', '**/_*/**', '**/node_modules/**', '**/*.{test,spec,stories,story,d}.*'];

/** Whether a specifier is a glob. `[slug].astro` and `(group)/Card.astro` are paths if they exist. */
export async function isGlob(graph: ModuleGraph, request: ModuleRequest): Promise<boolean> {
  const { specifier, importer } = request;
  if (specifier.includes('*')) return true;
  if (!/[[{(]/.test(specifier) || !picomatch.scan(specifier).isGlob) return false;
  return !(await graph.resolve((await listedComponent(graph, request)).specifier, importer));
}

/** Takes the longest leading part that is a real folder, so that brackets in its name stay text. */
export async function splitGlob(
  graph: ModuleGraph,
  { specifier, importer }: ModuleRequest,
): Promise<SplitGlob | undefined> {
  const parts = specifier.split('/');
  const firstStar = parts.findIndex((part) => part.includes('*'));
  for (let length = firstStar === -1 ? parts.length : firstStar; length >= 0; length--) {
    const folders = await resolveFolders(graph, parts.slice(0, length).join('/'), importer);
    if (folders.length > 0) return { folders, pattern: parts.slice(length).join('/') || '**' };
  }
  return undefined;
}

/** The files that a scan matches, sorted so that nothing depends on directory order. `others` are no components. */
export async function scanFiles(
  graph: ModuleGraph,
  { folders, pattern }: SplitGlob,
  option: string,
  findsMarkdown: boolean,
): Promise<{ files: string[]; others: string[] }> {
  // Of two files with one path, the alias leads to that in the first folder.
  const matches = new Map<string, string>();
  for (const folder of folders.toReversed()) {
    graph.files.onRead(posix.join(folder, picomatch.scan(pattern).base));
    const paths = await glob(pattern, { cwd: folder, ignore: NOT_FOR_PAGES, expandDirectories: false });
    for (const path of paths) matches.set(path, folder);
  }
  // Any other kind of file, such as an SVG, counts when the pattern asks for it by its extension.
  const asked = new Set(posix.basename(pattern).split(/\W+/));
  // `Button.md` beside `Button.astro` is its documentation, and `README.md` is no partial either.
  const taken = new Set([...matches.keys()].filter((path) => COMPONENT.test(path)).map(nameFromFile));
  const isPartial = (path: string): boolean =>
    path.endsWith('.md') && !ABOUT_THE_CODE.test(path) && !taken.has(nameFromFile(path));
  const counts = (path: string): boolean =>
    COMPONENT.test(path) ||
    (findsMarkdown && isPartial(path)) ||
    asked.has(posix.extname(path).slice(1) || '*');
  const files = [...matches.keys()].filter(counts);
  if (files.length > LIMITS.globFiles) {
    const problem = `This matches ${files.length} files, more than the limit of ${LIMITS.globFiles}.`;
    throw new Diagnostic(option, problem, 'Narrow it to the folders that hold components.');
  }
  return {
    files: files.toSorted().map((path) => posix.join(matches.get(path)!, path)),
    others: [...matches.keys()].filter((path) => !counts(path)).toSorted(),
  };
}

/** Tells the files that a `!` entry takes out. It may name a file, a folder or a glob. */
export async function negationFilter(graph: ModuleGraph, request: ModuleRequest): Promise<FileFilter> {
  if (request.specifier.startsWith('**')) {
    const matches = picomatch(request.specifier, { dot: true });
    return (file) => matches(relativePath(graph.root, file).replace(/^(?:\.\.\/)+/, ''));
  }
  if (!(await isGlob(graph, request))) {
    const id = await graph.resolve((await listedComponent(graph, request)).specifier, request.importer);
    const folders = await resolveFolders(graph, request.specifier, request.importer);
    return (file) => file === id || folders.some((folder) => isInside(folder, file));
  }
  const scan = await splitGlob(graph, request);
  if (!scan) return () => false;
  const matches = picomatch([scan.pattern, `${scan.pattern}/**`], { dot: true });
  return (file) =>
    scan.folders.some((folder) => isInside(folder, file) && matches(relativePath(folder, file)));
}
