import type { Plan } from '../document/plan-imports.ts';
import type { Facts } from '../document/read-facts.ts';
import type { TreeNode } from '../document/tree.ts';

/** One trip of a document through the site's pipeline. Our passes read why it is made, and leave what they found. */
export interface Compilation {
  file: string;
  /** It is made to learn the plan: nothing is reported, and the pipeline need not finish. */
  isInspection: boolean;
  found?: { frontmatter: Record<string, unknown>; nodes: readonly TreeNode[]; facts: Facts; plan: Plan };
}

/** The compilations under way. A pass knows only its file, so those of one file take turns. */
export class Compilations {
  readonly #current = new Map<string, Compilation>();
  readonly #last = new Map<string, Promise<unknown>>();

  async run<T>(compilation: Compilation, compile: () => Promise<T>): Promise<T> {
    const { file } = compilation;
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
    return this.#current.get(file) ?? { file, isInspection: false };
  }
}
