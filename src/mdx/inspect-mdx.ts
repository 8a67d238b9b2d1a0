import { AsyncLocalStorage } from 'node:async_hooks';
import { outlineOf, compileError, toInspected, type InspectedDocument } from '../plan/inspect.ts';
import type { CurrentCatalog } from '../plan/plan-document.ts';
import { Diagnostic } from '../shared/diagnostic.ts';
import type { TreeNode } from '../syntax/tree.ts';
import type { PassOptions } from './mdx-passes.ts';
import { isMissingIsland, ownPipeline } from './pipeline-diagnostics.ts';
import { planIfEmpty } from './plan-if-empty.ts';
import type { PreparedMdx } from './prepare-mdx.ts';

// The commands and the toolbar learn what the build would know of a document by running the site's own plugins on it.

interface Inspection extends PassOptions {
  file: string;
  /** Is set when Vite hands the text to our first plugin. */
  prepared?: PreparedMdx;
  hasLeft?: boolean;
}

const running = new AsyncLocalStorage<Inspection>();

/** The inspection that this call is a part of. The dev server may compile the same file for a page meanwhile. */
export function inspectionOf(file: string): Inspection | undefined {
  const inspection = running.getStore();
  return inspection?.file === file ? inspection : undefined;
}

/** Runs Vite's `transform` hooks on a text. */
export type TransformFile = (file: string, text: string) => Promise<unknown>;

export async function inspectMdx(
  site: CurrentCatalog,
  transform: TransformFile,
  file: string,
  text: string,
): Promise<InspectedDocument | Diagnostic> {
  let outline: string | undefined;
  let inspected: InspectedDocument | undefined;
  const error = await runUntilLeft(transform, text, {
    file,
    onTree: (nodes) => (outline ??= outlineOf(nodes)),
    onPlanned(document, nodes) {
      inspected = toInspected(document, text, nodes, outline);
      leavePipeline();
    },
  });
  if (inspected) return inspected;
  if (error && !isMissingIsland(error)) return compileError(file, error);
  const empty = await planIfEmpty(site, file, text);
  return empty ? toInspected(empty, text) : ownPipeline();
}

/** The `outline` that an inspection would give, for a fraction of its time. Nothing if the text does not parse. */
export async function outlineMdx(
  transform: TransformFile,
  file: string,
  text: string,
): Promise<string | undefined> {
  let outline = '';
  const onTree = (nodes: readonly TreeNode[]): never => {
    outline = outlineOf(nodes);
    leavePipeline();
  };
  return (await runUntilLeft(transform, text, { file, onTree, onPlanned: leavePipeline }))
    ? undefined
    : outline;
}

/** An inspection has no use for the JavaScript that MDX would go on to make, and a plugin has no other way out. */
export function leavePipeline(): never {
  running.getStore()!.hasLeft = true;
  throw new Error('The document has been read, and the rest of its compilation is not needed.');
}

/** Gives the error that ended the compilation, unless it is that of `leavePipeline`. */
function runUntilLeft(
  transform: TransformFile,
  text: string,
  inspection: Inspection,
): Promise<Error | undefined> {
  return running
    .run(inspection, () => transform(inspection.file, text))
    .then(
      () => undefined,
      (error: Error) => (inspection.hasLeft ? undefined : error),
    );
}
