import { parse } from 'es-module-lexer';
import { emptyModule, type ModuleInfo } from './types.ts';

/**
 * Describes a plain barrel without building a syntax tree, which keeps one of thousands of exports cheap.
 * Gives up on any other module: the lexer accepts broken code, and cannot tell every type from a value.
 */
export function lexBarrel(text: string): ModuleInfo | undefined {
  let lexed: ReturnType<typeof parse>;
  try {
    lexed = parse(text);
  } catch {
    return undefined;
  }
  const [imports, exports, isFacade] = lexed;
  if (!isFacade || exports.length === 0) return undefined;

  const module = emptyModule();
  const reexported = new Set<number>();
  for (const entry of exports) {
    if (entry.type !== 'direct') reexported.add(entry.importIndex);
    if (entry.typeOnly) {
      if (entry.type !== 'reexport-all') module.types.add(entry.name);
      continue;
    }
    if (entry.type === 'direct') return undefined;
    const edge = { specifier: entry.from, at: imports[entry.importIndex]!.importStart };
    if (entry.type === 'reexport-all') module.stars.push(edge);
    else module.exports.set(entry.name, { kind: 'reexport', name: entry.importName, ...edge });
  }
  for (const [index, entry] of imports.entries()) {
    if (entry.type !== 'static' && entry.type !== 'reexport-star') return undefined;
    if (entry.typeOnly || reexported.has(index)) continue;
    if (text.slice(entry.importStart, entry.start - 1).trimEnd() !== 'import') return undefined;
    module.bareImports.push({ specifier: entry.specifier, at: entry.importStart });
  }
  return module;
}
