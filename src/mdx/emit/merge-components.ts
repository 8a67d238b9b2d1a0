import type { ExportNamedDeclaration, Identifier, Node, Program } from 'estree-jsx';
import { visit } from 'estree-util-visit';
import { endOf, nameOf, startOf } from '../../shared/estree.ts';
import { quote } from '../../shared/identifiers.ts';
import { insertion, type TextEdit } from '../../shared/text.ts';
import type { CodeAnalysis } from '../analyze/analyze-code.ts';
import { findComponentsExport, plainValue } from '../analyze/own-components.ts';

/** Marks where one ESM block ends and the next begins. Source text cannot hold it: Markdown replaces it. */
export const BLOCK_BREAK = '\0';

/** What a document's own `components` is called once ours has taken the name. */
export const OWN_COMPONENTS = 'ownComponents';

/** Adds our entries to the document's own `components` export, ahead of its own, so that those win. */
export function mergeComponents(program: Program, entries: string): TextEdit[] {
  const statement = findComponentsExport(program);
  if (!statement) return [];
  const value = plainValue(statement);
  if (!value) return exportBeside(statement, entries);
  const split = insertion(startOf(statement), BLOCK_BREAK);
  if (value.type === 'ObjectExpression') return [split, insertion(startOf(value) + 1, ` ${entries},`)];
  return [split, insertion(startOf(value), `{ ${entries}, ...(`), insertion(endOf(value), ') }')];
}

/** Any other form of export goes out under another name, and ours follows it. */
function exportBeside(statement: ExportNamedDeclaration, entries: string): TextEdit[] {
  const { source, specifiers } = statement;
  const specifier = specifiers.find(({ exported }) => nameOf(exported) === 'components');
  const local = specifier ? nameOf(specifier.local) : 'components';
  const original = source || local === 'components' ? OWN_COMPONENTS : local;
  const edits: TextEdit[] = [];
  let added = `export const components = { ${entries}${entries && ', '}...${original} };`;
  if (source) added += ` import { ${local} as ${OWN_COMPONENTS} } from ${quote(String(source.value))};`;
  if (specifier && (source || local !== 'components')) {
    edits.push(replace(specifier, `${local} as ${OWN_COMPONENTS}`));
  }
  return [...edits, insertion(endOf(statement), BLOCK_BREAK + added + BLOCK_BREAK)];
}

/** Frees the name `components`, which Astro expects to be the variable behind the export. */
export function renameOwnComponents(
  program: Program,
  { declarations, references }: CodeAnalysis,
): TextEdit[] {
  const prefixes = new Map<number, string>();
  const renamedWhole = new Map<number, Node>();
  visit(program, (node) => {
    if (node.type === 'Property' && node.shorthand) prefixes.set(startOf(node), 'components: ');
    if (node.type === 'ImportSpecifier' && startOf(node.local) === startOf(node)) {
      prefixes.set(startOf(node), 'components as ');
    }
    if (node.type === 'ExportSpecifier' && nameOf(node.exported) === 'components') {
      renamedWhole.set(startOf(node), node);
    }
  });
  const spots = new Map<number, Identifier>();
  for (const node of [...declarations, ...references]) {
    if (node.name === 'components') spots.set(startOf(node), node);
  }
  return [...spots].map(([start, node]) =>
    replace(renamedWhole.get(start) ?? node, (prefixes.get(start) ?? '') + OWN_COMPONENTS),
  );
}

function replace(node: Node, text: string): TextEdit {
  return { start: startOf(node), end: endOf(node), text };
}
