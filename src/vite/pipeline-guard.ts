import type { Plugin } from 'vite';
import { toAstroError } from '../astro/to-astro-error.ts';
import type { Session } from '../session.ts';
import { Fault } from '../shared/fault.ts';
import { NAME } from '../shared/package-name.ts';
import { isAbsolute } from '../shared/paths.ts';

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
      if (!session.hasRun && /matching import/.test(error?.message ?? '')) {
        session.logger.error(ownPipeline().describe(session.site.root));
      }
    },
  };
}

export function isMdxPlugin({ name }: Plugin): boolean {
  return name.startsWith('@mdx-js/');
}

export function ownPipeline(file?: string): Fault {
  return new Fault(
    file === undefined ? undefined : { file },
    'MDX was given its own pipeline, so nothing was auto-imported.',
    [
      'Keep the result of the call, `const auto = autoImport(…)`, put `auto` in `integrations`,',
      'and add its plugin last to the pipeline that you gave to MDX:',
      '`mdx({ processor: satteri({ mdastPlugins: [auto.satteriPlugin], hastPlugins: [auto.satteriPlugin] }) })`',
      '`mdx({ processor: unified({ remarkPlugins: [auto.remarkPlugin] }) })`',
      '`mdx({ remarkPlugins: [auto.remarkPlugin] })`',
    ].join('\n'),
  );
}
