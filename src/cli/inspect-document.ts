import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';
import { isEsm, type TreeNode } from '../document/tree.ts';
import type { PlannedDocument, Session } from '../session.ts';
import { Fault } from '../shared/fault.ts';
import { isMissingIsland, ownPipeline } from '../shared/pipeline-faults.ts';
import { LineIndex } from '../shared/text.ts';

/** An import or export block, as it stands in the file. */
export interface Block {
  start: number;
  value: string;
}

export interface Inspected extends Omit<PlannedDocument, 'nodes'> {
  /** The whole file, its byte-order mark included. */
  text: string;
  blocks: Block[];
  /** The kinds of its nodes, less the blocks. A change of imports must leave this as it is. */
  outline: string;
}

/** Gives what the build would know of a document. `text` stands in for the file's own. */
export type Inspect = (file: string, text?: string) => Promise<Inspected | Fault>;

type CompileError = Error & { loc?: { line?: number; column?: number } };

/** Runs the site's own MDX pipeline as far as our plugin. */
export function createInspector(session: Session, mdx: Plugin): Inspect {
  const hook = mdx.transform;
  const compile = (typeof hook === 'object' ? hook.handler : hook) as (
    code: string,
    id: string,
  ) => Promise<unknown>;

  return async (file, given) => {
    const text = given ?? readDocument(file);
    if (text instanceof Fault) return text;
    let inspected: Inspected | undefined;
    session.onPlanned = ({ nodes, ...planned }) => {
      inspected = { ...planned, text, blocks: findBlocks(nodes, text), outline: outlineOf(nodes) };
      throw new Error('The rest of the compilation is not needed.');
    };
    try {
      await compile(text, file);
      return ownPipeline();
    } catch (error) {
      return inspected ?? syntaxFault(file, error as CompileError);
    }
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
  if (isMissingIsland(error)) return ownPipeline();
  const { message, loc } = error;
  const problem = `This file does not parse: ${message.replace(/^\d+:\d+: /, '').split('\n')[0]}`;
  return new Fault(
    { file, line: loc?.line, column: loc?.column },
    problem,
    'Mend the syntax, then run this again.',
  );
}

/** Goes by lines, as offsets differ between the processors, and drops the blocks that a plugin added. */
function findBlocks(nodes: readonly TreeNode[], text: string): Block[] {
  const esm = nodes.filter(isEsm);
  if (esm.length === 0) return [];
  const bom = text.startsWith('\uFEFF') ? 1 : 0;
  const lines = new LineIndex(text.slice(bom));
  return esm.flatMap(({ position, value: parsed = '' }) => {
    if (!position) return [];
    const start = lines.offsetOf(position.start) + bom;
    const nextLine = position.start.line + parsed.trimEnd().split(/\r\n?|\n/).length;
    const value = text.slice(start, lines.offsetOf({ line: nextLine, column: 1 }) + bom).trimEnd();
    return value.replace(/\s+/g, '') === parsed.replace(/\s+/g, '') ? [{ start, value }] : [];
  });
}

function outlineOf(nodes: readonly TreeNode[]): string {
  return nodes
    .filter((node) => !isEsm(node) && node.type !== 'text')
    .map(({ type, name, tagName }) => tagName ?? name ?? type)
    .join(' ');
}
