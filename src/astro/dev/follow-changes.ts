import { posix } from 'node:path';
import type { AstroIntegrationLogger } from 'astro';
import type { Plugin } from 'vite';
import { passesComponents } from '../../modules/passed-components.ts';
import { planImports } from '../../plan/plan-imports.ts';
import type { Session } from '../../plan/session.ts';
import { verifyOptions } from '../../plan/verify-options.ts';
import { NAME } from '../../shared/names.ts';
import { isInside, isInstalled, stat, toPosix } from '../../shared/paths.ts';
import type { ViteHost } from '../vite-host.ts';
import { fingerprintOf, type CompiledDocuments } from './compiled-documents.ts';
import { Reloader, withMissingImports } from './reloader.ts';
import { scheduleTask } from './scheduler.ts';

/** Long enough to take a rename's two events as one. */
const PAGES_DELAY_MS = 10;
/** The watcher drops a change that comes within 50 ms of the last, as a save in two writes can. */
const RECHECK_DELAY_MS = 100;
/** The open page comes first; the editor can wait a moment. */
const TYPES_DELAY_MS = 300;

interface Parts {
  session: Session;
  host: ViteHost;
  documents: CompiledDocuments;
  logger: AstroIntegrationLogger;
  writeTypes: () => Promise<void>;
}

/** Keeps the dev server's pages and the editor types in step with the disk. */
export function followChanges({ session, host, documents, logger, writeTypes }: Parts): Plugin {
  const { root } = session.site;
  const folders = new FolderTimes();
  const reloader = new Reloader(`${root}/.astro/auto-imports`);
  // The Markdown host adds its own modules.
  session.on('planned', (document) => {
    if (!document.file.endsWith('.mdx')) return;
    documents.add({ id: document.file, fingerprint: fingerprintOf(document) }, async () =>
      fingerprintOf({ plan: await planImports(session.catalog, document, document.facts) }),
    );
  });
  const logError = (error: unknown): void => logger.error(String(error));
  let shownErrors = new Set<string>();

  const updatePages = scheduleTask(PAGES_DELAY_MS, logError, async () => {
    const stale = await documents.findStale();
    const { server } = host;
    if (server) reloader.reload(server, [...stale, ...withMissingImports(server, documents.ids)]);
  });
  const updateTypes = scheduleTask(TYPES_DELAY_MS, logError, async () => {
    const errors = new Set(
      (await verifyOptions(session.catalog)).map((diagnostic) => diagnostic.describe(root)),
    );
    for (const text of errors) if (!shownErrors.has(text)) logger.error(text);
    shownErrors = errors;
    await writeTypes();
  });

  const onEvent = (event: string, path: string): void => {
    const file = toPosix(path);
    if (isInside(`${root}/.astro`, file)) return;
    session.emit('touched', file);
    if (event === 'unlink') documents.delete(file);
    const cameOrWent = event !== 'change' || folders.hasChanged(file);
    const changesNames = session.files.forget(file) || cameOrWent || passesComponents(file);
    if (changesNames) {
      folders.note(file);
      session.refresh({ pathsChanged: cameOrWent || file.endsWith('/package.json') });
      documents.expectChange();
      updatePages.run();
      setTimeout(recheck, RECHECK_DELAY_MS, file).unref();
    }
    if (changesNames || file.endsWith('.mdx')) updateTypes.run();
  };
  const recheck = (file: string): void => {
    if (session.files.isStale(file) || folders.hasChanged(file)) onEvent('change', file);
  };

  const outside = watchOutsideRoot(session, host);

  return {
    name: `${NAME}:follow-changes`,
    hotUpdate: {
      order: 'pre',
      handler({ file }) {
        return reloader.modulesFor(this.environment, file);
      },
    },
    configureServer({ watcher, httpServer }) {
      watcher.add([...outside]).on('all', onEvent);
      httpServer?.once('listening', updateTypes.run);
      httpServer?.once('close', () => [updatePages, updateTypes].forEach(({ cancel }) => cancel()));
    },
  };
}

/** Vite watches the root and what it loads, but it never loads a barrel that we skip. Gives the paths so far. */
function watchOutsideRoot(session: Session, host: ViteHost): ReadonlySet<string> {
  const { root } = session.site;
  const outside = new Set<string>();
  session.on('read', (path) => {
    if (isInside(root, path) || isInstalled(root, path) || outside.has(path) || !stat(path)) return;
    outside.add(path);
    host.server?.watcher.add(path);
  });
  return outside;
}

/**
 * The watcher calls it a change when a file is deleted and soon written again, as some editors and git do.
 * We may have looked while it was gone, and only the time of its folder tells that from an edit in place.
 */
class FolderTimes {
  readonly #times = new Map<string, number | undefined>();

  /** Whether anything may have come or gone beside `file` since `note` was last called there. */
  hasChanged(file: string): boolean {
    const folder = posix.dirname(file);
    return this.#times.get(folder) !== stat(folder)?.mtimeMs;
  }

  note(file: string): void {
    const folder = posix.dirname(file);
    this.#times.set(folder, stat(folder)?.mtimeMs);
  }
}
