import type { PlannedDocument } from '../../plan/plan-document.ts';

interface Compiled {
  /** The module's id, which for a collection's `.md` entry is not its file. */
  id: string;
  /** The same for as long as the module would compile to the same code. */
  fingerprint: string;
}

/**
 * The documents that the dev server has compiled. To learn which of them a change affects, we plan each again
 * and compare: that needs no parsing, and cannot miss a dependency as a record of who read what could.
 */
export class CompiledDocuments {
  readonly #modules = new Map<string, Compiled & { planAgain(): Promise<string> }>();
  #beforeChange: Map<string, string> | undefined;

  get ids(): string[] {
    return [...this.#modules.keys()];
  }

  /** `planAgain` gives the fingerprint as the disk then stands. */
  add(compiled: Compiled, planAgain: () => Promise<string>): void {
    this.#modules.set(compiled.id, { ...compiled, planAgain });
  }

  delete(file: string): void {
    this.#modules.delete(file);
  }

  /** Keeps the present fingerprints for `findStale`, as a request under way may compile a document before it runs. */
  expectChange(): void {
    this.#beforeChange ??= new Map([...this.#modules].map(([id, { fingerprint }]) => [id, fingerprint]));
  }

  /** The ids of the modules that now compile differently. */
  async findStale(): Promise<string[]> {
    const earlier = this.#beforeChange;
    this.#beforeChange = undefined;
    const stale = await Promise.all(
      [...this.#modules.values()].map(async (module) => {
        const before = earlier?.get(module.id) ?? module.fingerprint;
        module.fingerprint = await module.planAgain();
        return module.fingerprint === before ? [] : [module.id];
      }),
    );
    return stale.flat();
  }
}

export function fingerprintOf({ plan }: Pick<PlannedDocument, 'plan'>): string {
  const { supplied: _, kits: __, errors, warnings, unknown, ...emitted } = plan;
  const messages = [...errors, ...warnings, ...unknown.map(({ diagnostic }) => diagnostic)].map(
    ({ message, hint }) => [message, hint],
  );
  return JSON.stringify([emitted, messages], (___, value: unknown) =>
    value instanceof Map || value instanceof Set ? [...value] : value,
  );
}
