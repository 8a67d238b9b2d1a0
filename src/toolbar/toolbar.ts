import type { HookParameters } from 'astro';
import type { Inspect } from '../plan/inspect.ts';
import type { Session } from '../plan/session.ts';
import { thisCopy } from '../shared/package.ts';
import { toPosix } from '../shared/paths.ts';
import { RenderedDocuments } from './rendered-documents.ts';
import { scheduleTask } from '../astro/dev/scheduler.ts';
import { Answerer } from './answer.ts';
import { ANSWER, APP_ID, ASK, CHANGED, type Answer, type Question } from './protocol.ts';

const ICON =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="currentColor" stroke-width="2" stroke-linecap="round" stroke-linejoin="round" aria-hidden="true"><path d="m6 7-4 5 4 5M18 7l4 5-4 5M12 6v11m-3-3 3 3 3-3"/></svg>';
const CHANGE_DELAY_MS = 200;

export type ServeToolbar = (server: HookParameters<'astro:server:setup'>) => void;

/** Adds the app to Astro's dev toolbar. What it gives back answers the app once there is a server. */
export function addToolbar(
  { addDevToolbarApp, updateConfig }: HookParameters<'astro:config:setup'>,
  session: Session,
  inspect: Inspect,
): ServeToolbar {
  const rendered = new RenderedDocuments(session);
  const answerer = new Answerer(session, inspect);
  session.on('planned', (document) => answerer.add(document));
  updateConfig({ vite: { plugins: [rendered.plugin()] } });
  addDevToolbarApp({
    id: APP_ID,
    name: 'Auto-imports',
    icon: ICON,
    entrypoint: `${toPosix(thisCopy().folder)}/dist/toolbar/app.js`,
  });

  return ({ toolbar, logger }) => {
    const logError = (error: unknown): void => logger.error(String(error));
    // A client names a page, never a file, so it learns only of what that page has rendered.
    const answer = async ({ id, topic, page, query }: Question): Promise<void> => {
      if (topic !== 'problems' && topic !== 'documents' && topic !== 'search') return;
      const value = await answerer[topic](rendered.of(page), typeof query === 'string' ? query : '');
      toolbar.send<Answer>(ANSWER, { id, value });
    };
    toolbar.on<Question>(ASK, (question) => void answer(question).catch(logError));
    session.on('touched', scheduleTask(CHANGE_DELAY_MS, logError, async () => toolbar.send(CHANGED, {})).run);
  };
}
