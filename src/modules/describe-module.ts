import type { ExportDefaultDeclaration, ExportNamedDeclaration, Node, Program } from 'estree-jsx';
import { declaredNames, isTypeOnly, nameOf, startOf, withoutTypes } from '../shared/estree.ts';
import { isScript, parseModule } from './parse-module.ts';
import { readTopLevel, type TopLevel } from './top-level.ts';
import { emptyModule, type Edge, type ModuleInfo } from './types.ts';

/** What a module exports and whether it may be skipped, or nothing if it is CommonJS. */
export function describeModule(text: string, file: string): ModuleInfo | undefined {
  const program = parseModule(text, file);
  if (isScript(file) && isCommonJs(program, text)) return undefined;
  const top = readTopLevel(program);
  const module = emptyModule();
  for (const statement of program.body) describeStatement(statement, top, module);
  // An import that a barrel does not pass on still loads its module, unless TypeScript erases it.
  if (module.skippable) {
    (/\.m?jsx?$/.test(file) ? module.bareImports : module.unusedImports).push(
      ...unusedImports(program, module),
    );
  }
  if (file.endsWith('.astro')) {
    module.skippable = false;
    for (const name of ['default', 'file', 'url']) {
      module.exports.set(name, { kind: 'local', binding: name, at: 0 });
    }
  }
  return module;
}

function unusedImports({ body }: Program, { exports }: ModuleInfo): Edge[] {
  const passedOn = new Set([...exports.values()].map(({ at }) => at));
  return body
    .filter((statement) => statement.type === 'ImportDeclaration')
    .filter((statement) => statement.specifiers.length > 0 && !isTypeOnly(statement))
    .map((statement) => ({ specifier: String(statement.source.value), at: startOf(statement) }))
    .filter(({ at }) => !passedOn.has(at));
}

function isCommonJs(program: Program, text: string): boolean {
  return (
    !program.body.some(({ type }) => /^(?:Import|Export)/.test(type)) && /\bexports\b|\bexport\s*=/.test(text)
  );
}

function describeStatement(statement: Program['body'][number], top: TopLevel, module: ModuleInfo): void {
  const at = startOf(statement);
  switch (statement.type) {
    case 'ExportNamedDeclaration':
      describeNamedExport(statement, top, module);
      break;
    case 'ExportDefaultDeclaration':
      describeDefaultExport(statement, top, module);
      break;
    case 'ExportAllDeclaration': {
      const edge = { specifier: String(statement.source.value), at };
      if (isTypeOnly(statement)) break;
      if (statement.exported) {
        module.exports.set(nameOf(statement.exported), { kind: 'reexport', name: null, ...edge });
      } else module.stars.push(edge);
      break;
    }
    case 'ImportDeclaration':
      if (statement.specifiers.length > 0 || isTypeOnly(statement)) break;
      module.bareImports.push({ specifier: String(statement.source.value), at });
      break;
    default:
      // A directive such as 'use client' does nothing in Astro.
      if (!isTypeOnly(statement) && statement.type !== 'EmptyStatement' && !('directive' in statement)) {
        module.skippable = false;
      }
  }
}

function describeNamedExport(statement: ExportNamedDeclaration, top: TopLevel, module: ModuleInfo): void {
  const { declaration, source, specifiers } = statement;
  const at = startOf(statement);
  if (declaration) {
    if (!isTypeOnly(declaration)) module.skippable = false;
    for (const name of declaredNames(declaration)) exportLocal(name, name, at, top, module);
  }
  if (source && specifiers.length === 0 && !isTypeOnly(statement)) {
    module.bareImports.push({ specifier: String(source.value), at });
  }
  for (const specifier of specifiers) {
    const [name, exported] = [nameOf(specifier.local), nameOf(specifier.exported)];
    if (isTypeOnly(statement) || isTypeOnly(specifier)) module.types.add(exported);
    else if (source) {
      module.exports.set(exported, { kind: 'reexport', name, specifier: String(source.value), at });
    } else exportLocal(exported, name, at, top, module);
  }
}

function describeDefaultExport(statement: ExportDefaultDeclaration, top: TopLevel, module: ModuleInfo): void {
  const value = withoutTypes(statement.declaration as Node);
  if (isTypeOnly(value)) {
    module.types.add('default');
    return;
  }
  if (value.type !== 'Identifier') module.skippable = false;
  const binding = value.type === 'Identifier' ? value.name : (declaredNames(value)[0] ?? 'default');
  exportLocal('default', binding, startOf(statement), top, module);
}

function exportLocal(exported: string, binding: string, at: number, top: TopLevel, module: ModuleInfo): void {
  const imported = top.imports.get(binding);
  if (imported) module.exports.set(exported, imported);
  else if (top.types.has(binding) && !top.values.has(binding)) module.types.add(exported);
  else module.exports.set(exported, { kind: 'local', binding, at });
}
