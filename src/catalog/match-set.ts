import { posix } from 'node:path';
import picomatch from 'picomatch';
import type { ListConfig } from '../config-schema/config.ts';
import type { ModuleGraph } from '../modules/module-graph.ts';
import { Diagnostic } from '../shared/diagnostic.ts';
import { createCache } from '../shared/maps.ts';
import { isAbsolute, isInside, isRelative, relativePath, stat } from '../shared/paths.ts';
import { anyBut, type Matcher } from './any-but.ts';
import { nameFromFile, stemOf } from './name-from-file.ts';
import { listedComponent } from './resolve-listed.ts';

export interface DocumentHead {
  /** An absolute path. Markdown that has no file goes by its collection and id instead, as in `cms:hello`. */
  file: string;
  frontmatter: Record<string, unknown>;
}

const fileMatchers = createCache<Matcher<string[]>>();
const layoutMatches = createCache<Promise<boolean>>();

/** Whether a set serves a document. `layout` is the module that the document's frontmatter resolves to. */
export async function matchesSet(
  graph: ModuleGraph,
  set: ListConfig,
  { paths, frontmatter }: DocumentHead & { paths: string[] },
  layout: string | undefined,
): Promise<boolean> {
  const { files, layouts, when, option } = set;
  if (files && !matchesFiles(graph, files, set.call.importer, paths)) return false;
  if (layouts) {
    if (layout === undefined) return false;
    const matches = layoutMatches(graph, `${option}\0${layout}`, () => matchesLayout(graph, set, layout));
    if (!(await matches)) return false;
  }
  if (!when) return true;
  for (const path of paths.map((file) => relativePath(graph.root, file))) {
    try {
      if (await when({ frontmatter, path })) return true;
    } catch (error) {
      const hint =
        'It is called for every document, so allow for missing fields: frontmatter.tags?.includes(…)';
      throw new Diagnostic(`${option}.when`, `This threw for ${path}: ${String(error)}`, hint);
    }
  }
  return false;
}

/** Whether one of a document's paths matches a `files` option. A relative glob starts beside `importer`. */
export function matchesFiles(
  graph: ModuleGraph,
  globs: string[],
  importer: string,
  paths: string[],
): boolean {
  const compile = (): Matcher<string[]> => anyBut(globs, (glob) => fileMatcher(graph.root, importer, glob));
  return fileMatchers(graph, JSON.stringify([importer, globs]), compile)(paths);
}

/** A layout given by name alone, such as `Blog` or `Blog.astro`, rather than as a module. */
export function isBareName(layout: string): boolean {
  return !/[/:]/.test(layout);
}

/** A set's conditions in words. */
export function describeSet({ layouts, files, when }: ListConfig): string {
  const conditions = [
    layouts && `the layout is ${layouts.join(' or ')}`,
    files && `the file matches ${files.join(', ')}`,
    when && 'its `when` holds',
  ];
  return conditions.filter(Boolean).join(' and ');
}

async function matchesLayout(
  graph: ModuleGraph,
  { layouts = [], option, call }: ListConfig,
  id: string,
): Promise<boolean> {
  for (const layout of layouts) {
    if (isBareName(layout) && [stemOf(id), nameFromFile(id)].includes(stemOf(layout))) return true;
    const { specifier, importer } = await listedComponent(graph, {
      specifier: layout,
      importer: call.importer,
      place: option,
    });
    if ((await graph.resolve(specifier, importer)) === id) return true;
  }
  return false;
}

/** As much of a glob as exists on disk is a path, so that `(group)` and `[lang]` can be folders. */
function fileMatcher(root: string, importer: string, glob: string): Matcher<string[]> {
  const fromRoot = isAbsolute(glob) && isInside(root, glob) ? relativePath(root, glob) : glob;
  const parts = fromRoot.split('/').filter(Boolean);
  let start = isRelative(glob) ? posix.dirname(importer) : root;
  while (parts[0] !== undefined && stat(posix.join(start, parts[0]))) {
    start = posix.join(start, parts.shift()!);
  }
  const pattern = parts.join('/');
  if (!pattern) return (paths) => paths.some((file) => isInside(start, file));
  const matches = picomatch(/[*}]$|\.mdx?$/.test(pattern) ? pattern : [pattern, `${pattern}/**`], {
    dot: true,
  });
  return (paths) => paths.some((file) => isInside(start, file) && matches(relativePath(start, file)));
}
