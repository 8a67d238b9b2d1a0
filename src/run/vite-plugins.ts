import type { AstroIntegrationLogger } from 'astro';
import type { Plugin } from 'vite';
import type { CompiledDocuments } from '../astro/dev/compiled-documents.ts';
import { followChanges } from '../astro/dev/follow-changes.ts';
import type { GeneratedModules } from '../astro/generated-modules.ts';
import type { ViteHost } from '../astro/vite-host.ts';
import { DETOUR, readDetour } from '../modules/name-module.ts';
import type { Session } from '../plan/session.ts';
import { verifyOptions } from '../plan/verify-options.ts';
import { throwIfAny } from '../shared/diagnostic.ts';
import { NAME } from '../shared/names.ts';
import { withAstroErrors } from '../shared/to-astro-error.ts';

interface PluginParts {
  session: Session;
  host: ViteHost;
  generated: GeneratedModules;
  /** Only in the dev server. */
  compiled: CompiledDocuments | undefined;
  command: string;
  logger: AstroIntegrationLogger;
  /** Brings the editor types up to date. */
  writeTypes: () => Promise<void>;
}

export function vitePlugins(parts: PluginParts): Plugin[] {
  const { session, host, generated, compiled, command, writeTypes } = parts;
  let started: Promise<void> | undefined;
  const startBuild = (): Promise<void> =>
    withAstroErrors(session.site.root, async () => {
      // What the content sync has learnt came from another resolver, and a loader may have written files since.
      session.refresh({ pathsChanged: true });
      throwIfAny(await verifyOptions(session.catalog));
    });

  const main: Plugin = {
    name: `${NAME}:documents`,
    enforce: 'pre',
    buildStart: {
      // Some plugins cannot resolve until their own `buildStart` has run.
      order: 'post',
      sequential: true,
      async handler() {
        if (this.environment.mode === 'build') await (started ??= startBuild());
        else if (command === 'sync') await (started ??= writeTypes());
      },
    },
    resolveId: {
      filter: { id: new RegExp(`^${DETOUR}`) },
      handler(id) {
        return id.startsWith(DETOUR) ? this.resolve(...readDetour(id)) : undefined;
      },
    },
  };
  session.on('planned', ({ plan }) => generated.add(plan.imports.map(({ entry }) => entry)));
  return [
    host.plugin(),
    generated.plugin(),
    main,
    ...(compiled ? [followChanges({ ...parts, documents: compiled })] : []),
  ];
}
