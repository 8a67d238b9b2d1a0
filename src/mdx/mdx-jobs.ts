import { MdxJob } from './mdx-job.ts';
import { report } from '../plan/report.ts';
import type { Session } from '../plan/session.ts';
import { throwIfAny } from '../shared/diagnostic.ts';

/** The jobs under way. A plugin knows only its file, so the jobs of one file take turns. */
export class MdxJobs {
  readonly #session: Session;
  readonly #current = new Map<string, MdxJob>();
  readonly #last = new Map<string, Promise<unknown>>();

  constructor(session: Session) {
    this.#session = session;
  }

  /** Another tool may run MDX's processor by itself. Its documents get their imports too. */
  readonly find = (file: string): MdxJob =>
    this.#current.get(file) ??
    new MdxJob(
      this.#session,
      { file },
      { onPlanned: (document) => throwIfAny(report(this.#session, document)) },
    );

  async run<T>(file: string, job: MdxJob, compile: () => Promise<T>): Promise<T> {
    const start = async (): Promise<T> => {
      this.#current.set(file, job);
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
}
