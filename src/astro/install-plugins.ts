import { fileURLToPath } from 'node:url';
import type { AstroConfig } from 'astro';
import { createUnifiedPlugin } from '../remark/unified-plugin.ts';
import { earlyPlugin, fencesPlugin, importsPlugin } from '../satteri/satteri-plugin.ts';
import type { Session } from '../session/session.ts';
import { hasFences } from '../session/steps.ts';
import { remember } from '../shared/maps.ts';
import { NAME } from '../shared/package.ts';
import { toPosix } from '../shared/paths.ts';

type PluginLists = Partial<
  Record<'remarkPlugins' | 'rehypePlugins' | 'mdastPlugins' | 'hastPlugins', unknown[]>
>;

export interface Processor {
  name: string;
  options: PluginLists;
  createRenderer(
    shared: object,
  ): Promise<{ render(text: string, options: { fileURL?: URL; frontmatter?: object }): Promise<unknown> }>;
}

export type MarkdownConfig = PluginLists & { processor?: Processor };

/** Marks the plugins that any copy of this package installed. A processor may outlive a restart. */
const INSTALLED = Symbol.for(`${NAME}.installed`);

/** Puts our plugins into every list that some release of MDX inherits. Doing it again leaves one copy. */
export function installPlugins(config: AstroConfig, session: Session): void {
  const markdown = config.markdown as MarkdownConfig;
  const { processor } = markdown;
  if (processor?.name === 'satteri') {
    const { lists, markdown: servesMarkdown } = session.config;
    const early = servesMarkdown || lists.some(({ syntax }) => syntax.size > 0) ? [earlyPlugin(session)] : [];
    install(processor.options, 'mdastPlugins', hasFences(session) ? [fencesPlugin(session)] : [], early);
    if (servesMarkdown) maskBeforeRendering(processor, session);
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

const originals = new WeakMap<Processor, Processor['createRenderer']>();

/** Sätteri's plugins cannot change the text that is parsed, and Astro reads a `.md` file itself. */
function maskBeforeRendering(processor: Processor, { compilations }: Session): void {
  const create = remember(originals, processor, () => processor.createRenderer.bind(processor));
  processor.createRenderer = async (shared) => {
    const renderer = await create(shared);
    return {
      ...renderer,
      render(text, options) {
        const file = options?.fileURL?.protocol === 'file:' ? toPosix(fileURLToPath(options.fileURL)) : '';
        const { early, markers } = compilations.of(file);
        return renderer.render(markers && early ? early.mask(text) : text, options);
      },
    };
  };
}

function install(lists: PluginLists, name: keyof PluginLists, last: object[], first: object[] = []): void {
  for (const plugin of [...first, ...last]) Object.assign(plugin, { [INSTALLED]: true });
  const old = lists[name] ?? [];
  const others = old.filter((plugin) => !(INSTALLED in Object(plugin)));
  // An array that has none of ours may be a default that MDX shares. One that has may be in its hands already.
  const list = others.length < old.length ? old : [];
  list.splice(0, list.length, ...first, ...others, ...last);
  lists[name] = list;
}
