import type { Plugin, ResolvedConfig } from 'vite';
import { toAstroError } from '../astro/to-astro-error.ts';
import { verifyConfig } from '../catalog/verify-config.ts';
import type { EditorTypes } from '../editor-types/editor-types.ts';
import type { Session } from '../session.ts';
import { NAME } from '../shared/package-name.ts';
import { explainMissingTags } from './explain-missing-tags.ts';
import { followChanges } from './follow-changes.ts';
import { paceDocuments } from './pace-documents.ts';
import { pipelineGuard } from './pipeline-guard.ts';
import { viteResolver } from './vite-resolver.ts';

/** What the command line finds on our plugin. */
export interface PluginApi {
  session: Session;
}

export function vitePlugins(session: Session, types: EditorTypes, command: string): Plugin[] {
  let config: ResolvedConfig;
  let started: Promise<void> | undefined;

  const startBuild = async (): Promise<void> => {
    const [first, ...others] = await verifyConfig(session.catalog);
    if (first) throw toAstroError(session.site.root, [first, ...others]);
    await types.write();
  };

  const main: Plugin<PluginApi> = {
    name: NAME,
    enforce: 'pre',
    api: { session },
    configResolved(resolved) {
      config = resolved;
    },
    configureServer(server) {
      const { pluginContainer } = server.environments.ssr;
      session.resolve = viteResolver(server.config, (...args) => pluginContainer.resolveId(...args));
    },
    async buildStart() {
      if (this.environment.mode === 'build') {
        session.resolve = viteResolver(config, (...args) => this.resolve(...args));
        await (started ??= startBuild());
      } else if (command === 'sync') {
        await (started ??= types.write());
      }
    },
    load: {
      filter: { id: /\.(?:astro|m?[jt]s|[jt]sx)$/ },
      // A barrel or layout that we could decode must not then fail in Vite, which reads only UTF-8.
      handler: (id) => session.files.transcoded(id),
    },
  };
  return [
    main,
    ...paceDocuments(),
    pipelineGuard(session),
    explainMissingTags(session),
    ...(command === 'dev' ? [followChanges(session, types)] : []),
  ];
}
