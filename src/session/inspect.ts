import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { isEsm, type TreeNode } from '../document/tree.ts';
import { Fault } from '../shared/fault.ts';
import { LineIndex } from '../shared/text.ts';
import type { Compilation } from './compilations.ts';
import { isMissingIsland, ownPipeline } from './pipeline-faults.ts';
import type { PlannedDocument } from './session.ts';

/** An import or export block, as it stands in the file. */
export interface Block {
  start: number;
  value: string;
}

export interface Inspected extends PlannedDocument {
  /** The whole file, its byte-order mark included. */
  text: string;
  blocks: Block[];
  /** The kinds of its nodes, less the blocks. A change of imports must leave this as it is. */
  outline: string;
}

/** Gives what the build would know of a document. `text` stands in for the file's own. */
export type Inspect = (file: string, text?: string) => Promise<Inspected | Fault>;

type CompileError = Error & { loc?: { line?: number; column?: number } };

/** `compile` runs the site's own pipeline, so that its syntax and its plugins count as they do in a build. */
export function createInspector(
  compile: (compilation: Compilation, text: string) => Promise<unknown>,
): Inspect {
  return async (file, given) => {
    const text = given ?? readDocument(file);
    if (text instanceof Fault) return text;
    const compilation: Compilation = { file, isInspection: true };
    const error = await compile(compilation, text).then(
      () => undefined,
      (reason: CompileError) => reason,
    );
    if (!compilation.found) return error ? syntaxFault(file, error) : ownPipeline();
    const { nodes, ...planned } = compilation.found;
    return { ...planned, file, text, blocks: findBlocks(nodes, text), outline: outlineOf(nodes) };
  };
}

function readDocument(file: string): string | Fault {
  try {
    const bytes = readFileSync(file);
    if (isUtf8(bytes) && !bytes.includes(0)) return bytes.toString('utf8');
    return new Fault({ file }, 'This file is not UTF-8.', 'Save it as UTF-8, which is all that Astro reads.');
  } catch (error) {
    return new Fault(
      { file },
      `This file cannot be read (${(error as NodeJS.ErrnoException).code}).`,
      'Check its permissions.',
    );
  }
}

function syntaxFault(file: string, error: CompileError): Fault {
  if (error instanceof Fault) return error;
  if (isMissingIsland(error)) return ownPipeline();
  const { message, loc } = error;
  const problem = `This file does not parse: ${message.replace(/^\d+:\d+: /, '').split('\n')[0]}`;
  return new Fault(
    { file, line: loc?.line, column: loc?.column },
    problem,
    'Mend the syntax, then run this again.',
  );
}

/** Goes by lines, as offsets and columns differ between the processors, and drops the blocks that a plugin added. */
function findBlocks(nodes: readonly TreeNode[], text: string): Block[] {
  const esm = nodes.filter(isEsm);
  if (esm.length === 0) return [];
  const bom = text.startsWith('\uFEFF') ? 1 : 0;
  const lines = new LineIndex(text.slice(bom));
  return esm.flatMap(({ position, value: parsed = '' }) => {
    if (!position) return [];
    const start = lines.offsetOf({ line: position.start.line, column: 1 }) + bom;
    const nextLine = position.start.line + parsed.trimEnd().split(/\r\n?|\n/).length;
    const value = text.slice(start, lines.offsetOf({ line: nextLine, column: 1 }) + bom).trimEnd();
    return value.replace(/\s+/g, '') === parsed.replace(/\s+/g, '') ? [{ start, value }] : [];
  });
}

/** Spans are left out: a highlighter has a time limit, so their number depends on how busy the machine is. */
function outlineOf(nodes: readonly TreeNode[]): string {
  return nodes
    .filter((node) => !isEsm(node) && node.type !== 'text' && node.tagName !== 'span')
    .map(({ type, name, tagName }) => tagName ?? name ?? type)
    .join(' ');
}
