import type { Plugin } from 'vite';
import { toAstroError } from '../astro/to-astro-error.ts';
import type { Session } from '../session.ts';
import { NAME } from '../shared/package-name.ts';
import { isAbsolute } from '../shared/paths.ts';
import { isMissingIsland, ownPipeline } from '../shared/pipeline-faults.ts';

/** Stops when MDX compiles a document without our plugin, which would otherwise just import nothing. */
export function pipelineGuard(session: Session): Plugin {
  let hasMdx = false;
  return {
    name: `${NAME}:pipeline-guard`,
    configResolved({ plugins }) {
      hasMdx = plugins.some(isMdxPlugin);
    },
    transform: {
      filter: { id: /\.mdx$/ },
      handler(_, id) {
        if (session.hasRun || !hasMdx || !id.endsWith('.mdx') || !isAbsolute(id)) return;
        throw toAstroError(session.site.root, [ownPipeline(id)]);
      },
    },
    buildEnd(error) {
      // A document with an island fails inside MDX, before the hook above.
      if (!session.hasRun && error && isMissingIsland(error)) {
        session.logger.error(ownPipeline().describe(session.site.root));
      }
    },
  };
}

export function isMdxPlugin({ name }: Plugin): boolean {
  return name.startsWith('@mdx-js/');
}
