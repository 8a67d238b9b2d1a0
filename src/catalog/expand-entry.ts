import { posix } from 'node:path';
import picomatch from 'picomatch';
import type { ExpandEntry } from '../config-schema/config.ts';
import { listExports } from '../modules/list-exports.ts';
import type { ModuleGraph } from '../modules/module-graph.ts';
import { resolveFolders } from '../modules/resolve-folder.ts';
import type { ModuleRequest } from '../modules/types.ts';
import { Diagnostic } from '../shared/diagnostic.ts';
import { isIdentifier } from '../shared/identifiers.ts';
import { suggest } from '../shared/nearest.ts';
import { anyBut } from './any-but.ts';
import type { Candidate, Warn } from './layer.ts';
import { nameFromFile } from './name-from-file.ts';
import { scanExports, type FoundExport } from './scan-exports.ts';
import { isGlob, scanFiles, splitGlob, type FileFilter, type SplitGlob } from './scan-files.ts';

export interface ListContext {
  graph: ModuleGraph;
  srcDir: string;
  warn: Warn;
  /** The file from which the list's modules resolve. */
  importer: string;
  /** Whether one of the list's `!` entries takes a file out. */
  isNegated: FileFilter;
  /** The layer's `hints`, to add to. */
  hints: Map<string, string>;
  /** Whether a glob takes `.md` files without being asked. */
  findsMarkdown: boolean;
}

export function requestOf(
  { importer }: Pick<ListContext, 'importer'>,
  { specifier, option }: { specifier: string; option: string },
): ModuleRequest {
  return { specifier, importer, place: option };
}

/** The names behind a barrel, a folder with no index, or a glob. */
export async function expandEntry(context: ListContext, entry: ExpandEntry): Promise<Candidate[]> {
  const request = requestOf(context, entry);
  const scanned = await scanRequest(context, request, entry);
  const found =
    scanned ??
    (await listExports(context.graph, request))
      .filter((name) => name !== 'default')
      .map((name) => ({ name, reference: { ...request, name } }));
  return toCandidates(select(found, entry), entry.prefix, {
    direct: entry.direct,
    scanned: Boolean(scanned),
    glob: scanned && entry.specifier,
  });
}

/** The names under `<srcDir>/components`. A site that has none has nothing to be told. */
export async function expandDefault(context: ListContext, option: string): Promise<Candidate[]> {
  const scan = { folders: [posix.join(context.srcDir, 'components')], pattern: '**' };
  const glob = `./${context.graph.display(scan.folders[0]!)}/**`;
  const { files } = await filesOf(context, scan, { option, specifier: glob, prefix: '' });
  const found = await scanExports(context.graph, files, option, context.warn);
  return toCandidates(found, '', { scanned: true });
}

async function scanRequest(
  context: ListContext,
  request: ModuleRequest,
  entry: ExpandEntry,
): Promise<FoundExport[] | undefined> {
  const { option } = entry;
  const { graph, warn } = context;
  const { specifier, importer } = request;
  let scan: SplitGlob | undefined;
  if (await isGlob(graph, request)) {
    scan = await splitGlob(graph, request);
  } else {
    const folders = (await graph.resolve(specifier, importer))
      ? []
      : await resolveFolders(graph, specifier, importer);
    if (folders.length === 0) return undefined;
    scan = { folders, pattern: '**' };
  }
  const { files, cure } = scan ? await filesOf(context, scan, entry) : { files: [] };
  if (files.length === 0) {
    const hint =
      'Relative paths start at the root, or at `base`. Tests, stories and names that start with _ or . are skipped.';
    warn(new Diagnostic(option, `'${specifier}' matches no component file.`, cure ?? hint));
  }
  return scanExports(graph, files, option, warn);
}

/** `cure` says how to get the SVG or Markdown files that the scan passed over, if there are any. */
async function filesOf(
  { graph, isNegated, hints, findsMarkdown }: ListContext,
  scan: SplitGlob,
  { option, specifier, prefix }: Pick<ExpandEntry, 'option' | 'specifier' | 'prefix'>,
): Promise<{ files: string[]; cure?: string }> {
  const { files, others } = await scanFiles(graph, scan, option, findsMarkdown);
  const folder = specifier.endsWith(scan.pattern) ? specifier.slice(0, -scan.pattern.length) : specifier;
  const start = folder.replace(/\/?$/, scan.pattern.includes('**') ? '/**/*' : '/*');
  let cure: string | undefined;
  for (const path of others.filter((other) => /\.(?:svg|md)$/.test(other))) {
    const extension = posix.extname(path);
    cure = `A glob takes ${extension} files only if it names them: add '${start}${extension}' to \`imports\`.`;
    hints.set(prefix + nameFromFile(path), cure);
  }
  return { files: files.filter((file) => !isNegated(file)), cure };
}

function select(found: FoundExport[], { include, exclude, option, specifier }: ExpandEntry): FoundExport[] {
  if (!include && exclude.length === 0) return found;
  const names = found.map(({ name }) => name);
  const known = new Set(names);
  const missing = include?.find((name) => isIdentifier(name) && !known.has(name));
  if (missing) {
    throw new Diagnostic(
      `${option}.include`,
      `'${specifier}' has no export '${missing}'.`,
      suggest(missing, names),
    );
  }
  const included = include ? anyBut<string>(include, picomatch) : () => true;
  const excluded = anyBut<string>(exclude, picomatch);
  return found.filter(({ name }) => included(name) && !excluded(name));
}

function toCandidates(found: FoundExport[], prefix: string, traits: Partial<Candidate>): Candidate[] {
  return found
    .map((item): Candidate => ({ ...item, name: prefix + item.name, rank: 'found', ...traits }))
    .filter(({ name }) => isIdentifier(name));
}
