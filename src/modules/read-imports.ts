import { unlessBroken } from '../shared/diagnostic.ts';
import { isTypeOnly } from '../shared/estree.ts';
import { isAbsolute, isFile } from '../shared/paths.ts';
import type { ModuleGraph } from './module-graph.ts';
import { isReadable, parseModule } from './parse-module.ts';

/** Enough for the scripts of Vue and Svelte and for MDX, whose parsers we do not have. */
const STATEMENT = /^\s*(?:import|export)\s(?!type\s)(?:[^'"]*?\sfrom)?\s*['"]([^'"]+)['"]/gm;

/** The modules that a file loads. One that cannot be read or found is left to Vite to report. */
export async function importsOf(graph: ModuleGraph, file: string): Promise<string[]> {
  if (!isAbsolute(file) || !isFile(file) || !(isReadable(file) || /\.(?:vue|svelte|mdx)$/.test(file))) {
    return [];
  }
  const specifiers = (await unlessBroken(() => graph.files.read(file, readSpecifiers))) ?? [];
  const ids = await Promise.all(specifiers.map((specifier) => graph.resolve(specifier, file)));
  return ids.filter((id) => id !== undefined);
}

function readSpecifiers(text: string, file: string): string[] {
  if (!isReadable(file)) return Array.from(text.matchAll(STATEMENT), (match) => match[1]!);
  return parseModule(text, file).body.flatMap((statement) =>
    'source' in statement && statement.source && !isTypeOnly(statement)
      ? [String(statement.source.value)]
      : [],
  );
}
