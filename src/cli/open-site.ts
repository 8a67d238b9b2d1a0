import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { AstroIntegration } from 'astro';
import type { Plugin, ViteDevServer } from 'vite';
import { findRun, type Run } from '../host/run.ts';
import type { Inspect } from '../pipeline/inspect.ts';
import type { Session } from '../pipeline/session.ts';
import { Fault } from '../shared/fault.ts';
import { CLI_PLUGIN, describeCopy, NAME, thisCopy } from '../shared/package.ts';
import { syncContent } from './run-astro.ts';
import { showStatus } from './terminal.ts';

export interface SiteLocation {
  root: string;
  configFile: string;
}

export interface OpenSite extends SiteLocation {
  session: Session;
  inspect: Inspect;
  outline: Run['outline'];
  /** Has Astro run its loaders, and gives the `collection:id` of each entry that has no file. */
  loaderEntries(): string[] | Fault;
  /** Filled as the catalog is asked. */
  warnings: Fault[];
  close(): Promise<void>;
}

/**
 * Loads a site as its own Astro would, into a Vite server that listens to nothing and watches nothing.
 * `integrations` are added to those of the config.
 */
export async function openSite(
  { root, configFile }: SiteLocation,
  integrations: AstroIntegration[] = [],
): Promise<OpenSite | Fault> {
  showStatus('Loading the Astro config');
  const config = relative(root, configFile);
  // A cache of our own, as a dev server may be using the site's.
  const cacheDir = mkdtempSync(join(tmpdir(), `${NAME}-`));
  let server: ViteDevServer | undefined;
  const close = async (): Promise<void> => {
    await server?.close();
    rmSync(cacheDir, { recursive: true, force: true });
  };
  try {
    server = await createServer({ root, configFile: config, integrations }, cacheDir);
    const run = connect(server.config.plugins);
    const { session, inspect, outline, warnings } = run;
    const loaderEntries = (): string[] | Fault =>
      session.config.loaders ? (syncContent(root, config) ?? [...run.loaderEntries().keys()]) : [];
    return { root, configFile, session, inspect, outline, warnings, loaderEntries, close };
  } catch (error) {
    await close();
    if (error instanceof Fault) return error;
    const { message, hint = 'The Astro config must load first. `astro sync` shows the whole error.' } =
      error as Error & { hint?: string };
    return new Fault(undefined, message, hint);
  }
}

async function createServer(
  inline: { root: string; configFile: string; integrations: AstroIntegration[] },
  cacheDir: string,
): Promise<ViteDevServer> {
  const { root } = inline;
  const astroConfig = findAstro(root);
  const viteFolder = dirname(createRequire(astroConfig).resolve('vite/package.json'));
  const { getViteConfig } = (await import(pathToFileURL(astroConfig).href)) as typeof import('astro/config');
  const vite = (await import(
    pathToFileURL(join(viteFolder, 'dist/node/index.js')).href
  )) as typeof import('vite');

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
    return createRequire(join(root, 'package.json')).resolve('astro/config');
  } catch {
    throw new Fault(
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
    throw new Fault(undefined, 'The Astro config here has no autoImport() among its `integrations`.', hint);
  }
  // The run of 0.1 does not say which copy it is.
  const copy = run.copy as Run['copy'] | undefined;
  if (copy?.version !== thisCopy().version) {
    const problem = `This command is ${describeCopy(thisCopy())}, but the site runs ${copy ? describeCopy(copy) : '0.1'}.`;
    throw new Fault(undefined, problem, 'Install the same release for both.');
  }
  return run as Run;
}
