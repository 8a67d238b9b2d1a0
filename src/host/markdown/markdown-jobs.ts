import { AsyncLocalStorage } from 'node:async_hooks';
import type { Catalog } from '../../catalog/catalog.ts';
import { MarkdownJob, type Origin } from '../../markdown/markdown-job.ts';
import type { Question } from '../../markdown/questions.ts';
import type { Origins } from './origins.ts';

interface ModuleRender {
  isInspection: boolean;
  question?: Question;
}

/** Set while Astro renders a file for a module. The content layer may render the same file at the same time. */
const moduleRender = new AsyncLocalStorage<ModuleRender>();

/** Runs a render whose HTML is not stored, and gives what it asked of the catalog. */
export async function outsideStore<T>(
  { isInspection }: Pick<ModuleRender, 'isInspection'>,
  render: () => Promise<T>,
): Promise<{ result: T; question: Question | undefined }> {
  const state: ModuleRender = { isInspection };
  return { result: await moduleRender.run(state, render), question: state.question };
}

/** The one place that makes the job for a `.md` text. `record` is told of each render that Astro may store. */
export function startMarkdownJob(
  catalog: Catalog,
  origins: Origins,
  { text, file }: { text: string; file: string | undefined },
  record: (origin: Origin, question: Question) => Promise<void>,
): Promise<MarkdownJob> {
  const state = moduleRender.getStore();
  let found: { origin: Origin | undefined } | undefined;
  return MarkdownJob.start(text, {
    catalog,
    isInspection: state?.isInspection,
    findOrigin: () => (found ??= { origin: origins.find(text, file) }).origin,
    async onFinished(origin, question) {
      if (state) state.question = question;
      else await record(origin, question);
    },
  });
}
