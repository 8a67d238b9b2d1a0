import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { Diagnostic } from '../shared/diagnostic.ts';
import { NAME } from '../shared/names.ts';
import { blankCode } from '../syntax/blank-code.ts';
import { isEsm, type TreeNode } from '../syntax/tree.ts';
import type { PlannedDocument } from './plan-document.ts';
import { bodyStartOf } from './skim-document.ts';

/** An import or export block, as it stands in the file. */
export interface EsmBlock {
  start: number;
  value: string;
}

export interface InspectedDocument extends PlannedDocument {
  /** The whole file, its byte-order mark included. */
  text: string;
  blocks: EsmBlock[];
  /** The kinds of its nodes, less the blocks. A change of imports must leave this as it is. */
  outline: string;
}

/**
 * Gives what the build would know of a document, by running the site's own processor and plugins on it.
 * `text` stands in for the file's own.
 */
export type Inspect = (file: string, text?: string) => Promise<InspectedDocument | Diagnostic>;

export function toInspected(
  document: PlannedDocument,
  text: string,
  nodes: readonly TreeNode[] = [],
  outline = '',
): InspectedDocument {
  return { ...document, text, blocks: findBlocks(nodes, text), outline };
}

export function readDocument(file: string): string | Diagnostic {
  try {
    const bytes = readFileSync(file);
    if (isUtf8(bytes) && !bytes.includes(0)) return bytes.toString('utf8');
    return new Diagnostic(
      { file },
      'This file is not UTF-8.',
      'Save it as UTF-8, which is all that Astro reads.',
    );
  } catch (error) {
    return new Diagnostic(
      { file },
      `This file cannot be read (${(error as NodeJS.ErrnoException).code}).`,
      'Check its permissions.',
    );
  }
}

export function compileError(
  file: string,
  error: Error & { loc?: { line?: number; column?: number } },
): Diagnostic {
  if (error instanceof Diagnostic) return error;
  const { message, loc } = error;
  const reason = message.replace(/^\d+:\d+: /, '').split('\n')[0];
  if (error instanceof TypeError) {
    return new Diagnostic(
      { file },
      `This file could not be compiled: ${reason}`,
      `If \`astro build\` fails too, it shows the whole error. If not, this is a bug in ${NAME}.`,
    );
  }
  const place = { file, line: loc?.line, column: loc?.column };
  return new Diagnostic(
    place,
    `This file does not parse: ${reason}`,
    'Mend the syntax, then run this again.',
  );
}

/** Finds each ESM node in the text. One that a plugin added is not there, and is left out. */
function findBlocks(nodes: readonly TreeNode[], text: string): EsmBlock[] {
  const parsed = nodes.filter(isEsm).map(({ value = '' }) => value.trimEnd());
  if (parsed.length === 0) return [];
  const starts = blankCode(text, bodyStartOf(text), 'mdx').matchAll(/(?<=^\uFEFF?)(?:import|export)\b/gm);
  const blocks: EsmBlock[] = [];
  let end = 0;
  for (const { index: start } of starts) {
    const found = start < end ? -1 : parsed.findIndex((code) => sameCode(code, linesAt(text, start, code)));
    if (found === -1) continue;
    const value = linesAt(text, start, parsed.splice(found, 1)[0]!);
    blocks.push({ start, value });
    end = start + value.length;
  }
  return blocks;
}

/** As many lines of the text as `code` has. */
function linesAt(text: string, start: number, code: string): string {
  const lineEnd = /\r\n?|\n|$/g;
  lineEnd.lastIndex = start;
  const ends = code.split(/\r\n?|\n/).map(() => lineEnd.exec(text)?.index ?? text.length);
  return text.slice(start, ends.at(-1)).trimEnd();
}

/** The processors differ in what they make of line ends and indentation. */
function sameCode(one: string, other: string): boolean {
  return one.replace(/\s+/g, '') === other.replace(/\s+/g, '');
}

/** Spans are left out: a highlighter has a time limit, so their number depends on how busy the machine is. */
export function outlineOf(nodes: readonly TreeNode[]): string {
  return nodes
    .filter((node) => !isEsm(node) && node.type !== 'text' && node.tagName !== 'span')
    .map(({ type, name, tagName }) => tagName ?? name ?? type)
    .join(' ');
}
