import type { DevToolbarApp } from 'astro';
import { ANSWER, APP_ID, ASK, CHANGED, type Answer, type Answers, type Question } from './protocol.ts';
import { documentsView, element, problemsView, searchView, STYLE } from './view.ts';

// Runs in the browser.

/** An edit reloads the page, and the app should still be open after it. */
const OPEN_KEY = `${APP_ID}:open`;

const toolbarApp: DevToolbarApp = {
  init(canvas, app, server) {
    const waiting = new Map<string, (value: Answer['value']) => void>();
    server.on<Answer>(ANSWER, ({ id, value }) => {
      waiting.get(id)?.(value);
      waiting.delete(id);
    });
    const ask = <Topic extends keyof Answers>(topic: Topic, query?: string): Promise<Answers[Topic]> =>
      new Promise((resolve) => {
        const id = String(Math.random());
        waiting.set(id, (value) => resolve(value as Answers[Topic]));
        server.send<Question>(ASK, { id, topic, page: location.pathname, query });
      });

    const label = 'Search the names in scope';
    const search = element('input', {
      type: 'search',
      placeholder: label,
      'aria-label': label,
    }) as HTMLInputElement;
    const main = element('main', {});
    const frame = element('astro-dev-toolbar-window', {}, element('h1', {}, 'Auto-imports'), search, main);
    const mount = (): void => canvas.replaceChildren(element('style', {}, STYLE), frame);
    let isOpen = false;
    let latest = 0;

    const update = async (): Promise<void> => {
      const turn = ++latest;
      const problems = await ask('problems');
      app.toggleNotification(problems.length > 0 ? { state: true, level: 'warning' } : { state: false });
      if (!isOpen || turn !== latest) return;
      const query = search.value.trim();
      const view = query
        ? searchView(await ask('search', query))
        : [problemsView(problems), ...documentsView(await ask('documents'))];
      if (turn === latest) main.replaceChildren(...view);
    };
    const refresh = (): void => void update();

    mount();
    search.addEventListener('input', refresh);
    server.on(CHANGED, refresh);
    document.addEventListener('astro:after-swap', () => {
      mount();
      refresh();
    });
    // Astro listens for Escape only once someone has used the toolbar, which they have not after a reload.
    document.addEventListener('keyup', ({ key }) => {
      if (key === 'Escape' && isOpen) app.toggleState({ state: false });
    });
    app.onToolbarPlacementUpdated(({ placement }) => frame.setAttribute('placement', placement));
    app.onToggled(({ state }) => {
      isOpen = state;
      sessionStorage.setItem(OPEN_KEY, String(state));
      if (!state) return;
      requestAnimationFrame(() => search.focus());
      refresh();
    });
    refresh();
    // Astro takes no request to open until this function has returned.
    if (sessionStorage.getItem(OPEN_KEY) === 'true') setTimeout(() => app.toggleState({ state: true }));
  },
};

export default toolbarApp;
