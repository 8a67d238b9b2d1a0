import { parse } from 'es-module-lexer';
import { emptyModule, type ModuleInfo } from './types.ts';

// The lexer needs no syntax tree, but it accepts typos and cannot tell every type from a value.
// So it reads packages, which are large and correct, and is the last resort for the user's own files.

/** An import, or an export of a list or a star, that no closing brace ends. */
const UNFINISHED = /^(?:import|export\s*[{*])(?![^]*\}\s*;?\s*$)/m;

function lex(text: string): ReturnType<typeof parse> {
  try {
    return parse(text);
  } catch {
    return [[], [], false, false];
  }
}

/** Describes a plain barrel, and gives up on any other module. */
export function lexBarrel(text: string): ModuleInfo | undefined {
  const [imports, exports, isFacade] = lex(text);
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

/**
 * Describes a module that defines all its exports itself, whatever the code between them: acorn does not know
 * every corner of TypeScript. If the code is really broken, Vite says so once it is used.
 */
export function lexDefinitions(text: string): ModuleInfo | undefined {
  const [, exports] = lex(text);
  const endsMidStatement = UNFINISHED.test(text.slice(exports.at(-1)?.exportStart));
  if (exports.length === 0 || endsMidStatement) return undefined;
  const module = { ...emptyModule(), skippable: false };
  for (const entry of exports) {
    if (entry.type !== 'direct') return undefined;
    if (entry.typeOnly) module.types.add(entry.name);
    else {
      module.exports.set(entry.name, {
        kind: 'local',
        binding: entry.localName ?? entry.name,
        at: entry.exportStart,
      });
    }
  }
  return module;
}
