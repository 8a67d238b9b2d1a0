import type { Plugin, ViteDevServer } from 'vite';
import { verifyConfig } from '../catalog/verify-config.ts';
import type { EditorTypes } from '../editor-types/editor-types.ts';
import type { Session } from '../session.ts';
import { NAME } from '../shared/package-name.ts';
import { isInside, isInstalled, stat, toPosix } from '../shared/paths.ts';
import { CompiledDocuments } from './compiled-documents.ts';
import { FolderTimes } from './folder-times.ts';
import { Reloader, withMissingImports } from './reloader.ts';
import { scheduler } from './scheduler.ts';

/** Long enough to take a rename's two events as one. */
const PAGES_DELAY_MS = 10;
/** The watcher drops a change that comes within 50 ms of the last, as a save in two writes can. */
const RECHECK_DELAY_MS = 100;
/** The open page comes first; the editor can wait a moment. */
const TYPES_DELAY_MS = 300;

/** Keeps the dev server's pages and the editor types in step with the disk. */
export function followChanges(session: Session, types: EditorTypes): Plugin {
  const { root } = session.site;
  const documents = new CompiledDocuments();
  const folders = new FolderTimes();
  const reloader = new Reloader(`${root}/.astro/auto-imports`);
  session.onPlanned = (document) => documents.add(document);
  const logError = (error: unknown): void => session.logger.error(String(error));
  let server: ViteDevServer | undefined;
  let shownFaults = new Set<string>();

  const updatePages = scheduler(PAGES_DELAY_MS, logError, async () => {
    const stale = await documents.findStale(session.catalog);
    if (server) reloader.reload(server, [...stale, ...withMissingImports(server, documents.files)]);
  });
  const updateTypes = scheduler(TYPES_DELAY_MS, logError, async () => {
    const faults = new Set((await verifyConfig(session.catalog)).map((fault) => fault.describe(root)));
    for (const fault of faults) if (!shownFaults.has(fault)) session.logger.error(fault);
    shownFaults = faults;
    await types.write();
  });

  const onEvent = (event: string, path: string): void => {
    const file = toPosix(path);
    if (isInside(`${root}/.astro`, file)) return;
    const isDocument = types.forget(file);
    if (event === 'unlink') documents.delete(file);
    const cameOrWent = event !== 'change' || folders.hasChanged(file);
    const changesNames = session.files.forget(file) || cameOrWent;
    if (changesNames) {
      folders.note(file);
      session.refresh({ pathsChanged: cameOrWent || file.endsWith('/package.json') });
      documents.expectChange();
      updatePages.run();
      setTimeout(recheck, RECHECK_DELAY_MS, file).unref();
    }
    if (changesNames || isDocument) updateTypes.run();
  };
  const recheck = (file: string): void => {
    if (session.files.isStale(file) || folders.hasChanged(file)) onEvent('change', file);
  };

  return {
    name: `${NAME}:follow-changes`,
    configureServer(devServer) {
      // Astro also starts short-lived servers, with no watcher, to load content.
      if (devServer.config.server.watch === null) return;
      server = devServer;
      server.watcher.on('all', onEvent);
      // Vite watches the root and what it loads. It never loads a barrel that we skip.
      const watched = new Set<string>();
      session.files.onRead = (path) => {
        if (isInside(root, path) || isInstalled(root, path) || watched.has(path) || !stat(path)) return;
        watched.add(path);
        devServer.watcher.add(path);
      };
      server.httpServer?.once('listening', updateTypes.run);
      server.httpServer?.once('close', () => [updatePages, updateTypes].forEach(({ cancel }) => cancel()));
    },
    hotUpdate: {
      order: 'pre',
      handler({ file }) {
        return reloader.modulesFor(this.environment, file);
      },
    },
  };
}
