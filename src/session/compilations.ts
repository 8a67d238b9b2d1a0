import { AsyncLocalStorage } from 'node:async_hooks';
import type { Plan } from '../document/plan-imports.ts';
import type { Facts } from '../document/read-facts.ts';
import type { TreeNode } from '../document/tree.ts';
import type { Fault } from '../shared/fault.ts';
import type { EarlySyntax } from './prepare-syntax.ts';

/** Ends a compilation that has to be made again, with positions. */
export class NeedsPositions extends Error {}

export interface Markers {
  /** Replaces the tags among these nodes. */
  lower(nodes: TreeNode[]): TreeNode[];
  /** The nodes to put before and after an element, if it is overridden. */
  around(element: TreeNode): [TreeNode, TreeNode] | undefined;
  readonly hasOverrides: boolean;
}

/** One trip of a document through the site's pipeline. Our passes read why it is made, and leave what they found. */
export interface Compilation {
  file: string;
  /** It is made to learn the plan: nothing is reported, and the pipeline need not finish. */
  isInspection: boolean;
  /** Positions cost Sätteri time and memory, so a build asks for them only once it has something to report. */
  skipsPositions?: boolean;
  early?: EarlySyntax;
  /** For a `.md` file, what takes the place of tags and overridden elements in its tree. */
  markers?: Markers;
  /** What is wrong with its tags. */
  fault?: Fault;
  found?: { frontmatter: Record<string, unknown>; nodes: readonly TreeNode[]; facts: Facts; plan: Plan };
}

/** The compilations under way. A pass knows only its file, so those of one file take turns. */
export class Compilations {
  readonly #current = new Map<string, Compilation>();
  /** The content layer renders `.md` files too, at any time, and those renders are not ours. */
  readonly #markdown = new AsyncLocalStorage<Compilation>();
  readonly #last = new Map<string, Promise<unknown>>();

  async run<T>(compilation: Compilation, compile: () => Promise<T>): Promise<T> {
    const { file } = compilation;
    if (compilation.markers) return this.#markdown.run(compilation, compile);
    const start = async (): Promise<T> => {
      this.#current.set(file, compilation);
      try {
        return await compile();
      } finally {
        this.#current.delete(file);
      }
    };
    const result = this.#last.get(file)?.then(start, start) ?? start();
    this.#last.set(file, result);
    try {
      return await result;
    } finally {
      if (this.#last.get(file) === result) this.#last.delete(file);
    }
  }

  /** Another tool may run the pipeline by itself. That is an ordinary compilation, which nobody waits for. */
  of(file: string): Compilation {
    const markdown = this.#markdown.getStore();
    if (markdown?.file === file) return markdown;
    return this.#current.get(file) ?? { file, isInspection: false };
  }
}
