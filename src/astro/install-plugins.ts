import type { AstroConfig } from 'astro';
import { createUnifiedPlugin } from '../remark/unified-plugin.ts';
import { createSatteriPlugin } from '../satteri/satteri-plugin.ts';
import type { Session } from '../session.ts';
import { Fault } from '../shared/fault.ts';
import { NAME } from '../shared/package-name.ts';
import { hasFences } from '../transform-document.ts';

type PluginLists = Partial<
  Record<'remarkPlugins' | 'rehypePlugins' | 'mdastPlugins' | 'hastPlugins', unknown[]>
>;

/** Adds our plugin to the end of every list that some release of MDX inherits. */
export function installPlugins(config: AstroConfig, session: Session): void {
  const markdown = config.markdown as PluginLists & { processor?: { name: string; options: PluginLists } };
  const { processor } = markdown;
  const add = (lists: PluginLists, name: keyof PluginLists, plugin: unknown): void => {
    // A new array, as the old one may be a default that MDX shares.
    lists[name] = [...(lists[name] ?? []), plugin];
  };

  if (processor?.name === 'satteri') {
    if (hasFences(session)) {
      add(
        processor.options,
        'mdastPlugins',
        createSatteriPlugin(() => session),
      );
    }
    add(
      processor.options,
      'hastPlugins',
      createSatteriPlugin(() => session, 'hast'),
    );
  }
  // unified runs a function once however often it is listed, so each stage gets its own.
  const [remark, rehype] = [createUnifiedPlugin(() => session), createUnifiedPlugin(() => session, 'rehype')];
  // MDX 5 and older read `markdown` itself, even where Astro has a processor.
  for (const lists of processor?.name === 'unified' ? [markdown, processor.options] : [markdown]) {
    add(lists, 'remarkPlugins', remark);
    add(lists, 'rehypePlugins', rehype);
  }
}

/**
 * MDX takes its plugins in `astro:config:done`. Going first there puts ours behind those of every integration,
 * in any order. The integrations still to be set up keep their indexes, so Astro's loop is not disturbed.
 */
export function moveToFront(integrations: AstroConfig['integrations']): void {
  const isOurs = ({ name }: { name: string }): boolean => name === NAME;
  if (integrations.filter(isOurs).length > 1) {
    throw new Fault(
      'integrations',
      'autoImport() is there more than once.',
      'Merge the options into one call.',
    );
  }
  const index = integrations.findIndex(isOurs);
  if (index > 0) integrations.unshift(...integrations.splice(index, 1));
}
