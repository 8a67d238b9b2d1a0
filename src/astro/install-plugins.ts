import type { AstroConfig } from 'astro';
import { createUnifiedPlugin } from '../remark/unified-plugin.ts';
import { importsPlugin, syntaxPlugin } from '../satteri/satteri-plugin.ts';
import type { Session } from '../session/session.ts';
import { hasFences } from '../session/steps.ts';
import { NAME } from '../shared/package.ts';

type PluginLists = Partial<
  Record<'remarkPlugins' | 'rehypePlugins' | 'mdastPlugins' | 'hastPlugins', unknown[]>
>;

export type MarkdownConfig = PluginLists & { processor?: { name: string; options: PluginLists } };

/** Marks the plugins that any copy of this package installed. A processor may outlive a restart. */
const INSTALLED = Symbol.for(`${NAME}.installed`);

/** Puts our plugins at the end of every list that some release of MDX inherits. Doing it again leaves one copy. */
export function installPlugins(config: AstroConfig, session: Session): void {
  const markdown = config.markdown as MarkdownConfig;
  const { processor } = markdown;
  if (processor?.name === 'satteri') {
    install(processor.options, 'mdastPlugins', hasFences(session) ? [syntaxPlugin(session)] : []);
    install(processor.options, 'hastPlugins', [importsPlugin(session)]);
  }
  // unified runs a function once however often it is listed, so each stage gets its own.
  const [remark, rehype] = [createUnifiedPlugin(session), createUnifiedPlugin(session, 'rehype')];
  // MDX 5 and older read `markdown` itself, even where Astro has a processor.
  for (const lists of processor?.name === 'unified' ? [markdown, processor.options] : [markdown]) {
    install(lists, 'remarkPlugins', [remark]);
    install(lists, 'rehypePlugins', [rehype]);
  }
}

function install(lists: PluginLists, name: keyof PluginLists, plugins: object[]): void {
  const old = lists[name] ?? [];
  const others = old.filter((plugin) => !(INSTALLED in Object(plugin)));
  // An array that has none of ours may be a default that MDX shares. One that has may be in its hands already.
  const list = others.length < old.length ? old : [];
  list.splice(
    0,
    list.length,
    ...others,
    ...plugins.map((plugin) => Object.assign(plugin, { [INSTALLED]: true })),
  );
  lists[name] = list;
}
