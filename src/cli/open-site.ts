import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { AstroIntegration } from 'astro';
import type { Plugin, ViteDevServer } from 'vite';
import { importVite, resolveFromSite } from '../astro/installed-astro.ts';
import { servesLoaders } from '../config-schema/config.ts';
import type { RenderedEntry } from '../md/bundle/plan-entry.ts';
import type { Inspect } from '../plan/inspect.ts';
import type { Session } from '../plan/session.ts';
import { findRun, type Run } from '../run/run.ts';
import { Diagnostic } from '../shared/diagnostic.ts';
import { CLI_PLUGIN, ENTRIES_FILE, NAME } from '../shared/names.ts';
import { describeCopy, thisCopy } from '../shared/package.ts';
import { isAbsolute } from '../shared/paths.ts';
import { removeAtExit } from './temporary.ts';
import { showStatus, tell } from './terminal.ts';

export interface SiteLocation {
  root: string;
  configFile: string;
}

export interface OpenSite extends SiteLocation {
  session: Session;
  inspect: Inspect;
  outline: Run['outline'];
  /** Has Astro run its loaders, and gives the `collection:id` of each entry that has no file. */
  loaderEntries(): string[] | Diagnostic;
  /** Filled as the catalog is asked. */
  warnings: Diagnostic[];
  close(): Promise<void>;
}

/**
 * Loads a site as its own Astro would, into a Vite server that listens to nothing and watches nothing.
 * `integrations` are added to those of the config.
 */
export async function openSite(
  { root, configFile }: SiteLocation,
  integrations: AstroIntegration[] = [],
): Promise<OpenSite | Diagnostic> {
  showStatus('Loading the Astro config');
  const config = relative(root, configFile);
  // A cache of our own, as a dev server may be using the site's.
  const cacheDir = mkdtempSync(join(tmpdir(), `${NAME}-`));
  const removeCache = removeAtExit(cacheDir);
  let server: ViteDevServer | undefined;
  const close = async (): Promise<void> => {
    await server?.close();
    removeCache();
  };
  try {
    server = await createServer(
      { root, configFile: config, integrations: [...integrations, { name: CLI_PLUGIN, hooks: {} }] },
      cacheDir,
    );
    const run = connect(server.config.plugins);
    const { session, outline, warnings } = run;
    let entries = new Map<string, RenderedEntry>();
    const inspect: Inspect = (file, text) =>
      isAbsolute(file) ? run.inspect(file, text) : run.inspectEntry(file, entries.get(file));
    const loaderEntries = (): string[] | Diagnostic => {
      const synced = servesLoaders(session.config)
        ? syncContent(root, config, join(cacheDir, 'entries.json'))
        : entries;
      return synced instanceof Diagnostic ? synced : [...(entries = synced).keys()];
    };
    return { root, configFile, session, inspect, outline, warnings, loaderEntries, close };
  } catch (error) {
    await close();
    if (error instanceof Diagnostic) return error;
    const { message, hint = 'The Astro config must load first. `astro sync` shows the whole error.' } =
      error as Error & { hint?: string };
    return new Diagnostic(undefined, message, hint);
  }
}

async function createServer(
  inline: { root: string; configFile: string; integrations: AstroIntegration[] },
  cacheDir: string,
): Promise<ViteDevServer> {
  const { root } = inline;
  const astroConfig = findAstro(root);
  const { getViteConfig } = (await import(pathToFileURL(astroConfig).href)) as typeof import('astro/config');
  const vite = await importVite(root);

  const noPrebundling: Plugin = {
    name: CLI_PLUGIN,
    configResolved({ environments }) {
      for (const { optimizeDeps } of Object.values(environments)) {
        Object.assign(optimizeDeps, { noDiscovery: true, include: [] });
      }
    },
  };
  const getConfig = getViteConfig(
    { root, cacheDir, plugins: [noPrebundling] },
    { ...inline, logLevel: 'silent' },
  );
  const config = await getConfig({ command: 'build', mode: 'production' });
  return vite.createServer({
    ...config,
    logLevel: 'silent',
    server: { middlewareMode: true, hmr: false, ws: false, watch: null },
  });
}

function findAstro(root: string): string {
  try {
    return resolveFromSite(root, 'astro/config');
  } catch {
    throw new Diagnostic(
      undefined,
      `Astro is not installed in ${root}.`,
      `Run this in your site's folder, or pass --root.`,
    );
  }
}

function connect(plugins: readonly Plugin[]): Run {
  const run = findRun(plugins);
  if (!run) {
    const hint = `Add it with \`npx ${NAME} init\`, or point to the site with --root or --config.`;
    throw new Diagnostic(
      undefined,
      'The Astro config here has no autoImport() among its `integrations`.',
      hint,
      { code: 'no-call' },
    );
  }
  if (run.copy.version !== thisCopy().version) {
    const problem = `This command is ${describeCopy(thisCopy())}, but the site runs ${describeCopy(run.copy)}.`;
    throw new Diagnostic(undefined, problem, 'Install the same release for both.');
  }
  return run as Run;
}

/** Runs the site's own `astro sync`, and gives the entries that have no file. They come back in `file`. */
function syncContent(root: string, config: string, file: string): Map<string, RenderedEntry> | Diagnostic {
  const require = createRequire(join(root, 'package.json'));
  const manifest = require.resolve('astro/package.json');
  const bin = join(dirname(manifest), (require(manifest) as { bin: { astro: string } }).bin.astro);
  tell('Running `astro sync`, for the entries that have no file.');
  const args = [bin, 'sync', '--config', config];
  const env = { ...process.env, NODE_ENV: 'production', [ENTRIES_FILE]: file };
  writeFileSync(file, '[]');
  if (spawnSync(process.execPath, args, { cwd: root, env, stdio: 'ignore' }).status === 0) {
    return new Map(JSON.parse(readFileSync(file, 'utf8')) as [string, RenderedEntry][]);
  }
  return new Diagnostic(
    'markdown.loaders',
    'The loaders failed, so their entries were left out.',
    '`astro sync` shows why.',
  );
}
