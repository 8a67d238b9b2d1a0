import type { AstroConfig } from 'astro';
import { processorOf, type AstroProcessor } from '../astro/markdown-config.ts';
import { Diagnostic } from '../shared/diagnostic.ts';

/** Stops at start-up on a processor that our plugins cannot work with, before any page is built without them. */
export async function verifyProcessor(config: AstroConfig): Promise<void> {
  const processor = processorOf(config);
  if (processor?.name !== 'satteri' || (await passesFrontmatter(processor))) return;
  throw new Diagnostic(
    'markdown.processor',
    'This release of Sätteri tells plugins too little for components to be auto-imported.',
    'Update to Astro 7, or remove `markdown.processor` to use unified, the default of Astro 6.',
  );
}

/** Renders one word, with no plugin but a probe, to see what a plugin is given. */
async function passesFrontmatter(processor: AstroProcessor): Promise<boolean> {
  let isCapable = false;
  const probe = {
    name: 'probe',
    paragraph(_: unknown, context: { parent?: unknown; data?: { astro?: { frontmatter?: object } } }): void {
      isCapable = typeof context.parent === 'function' && context.data?.astro?.frontmatter !== undefined;
    },
  };
  const { options } = processor;
  const own = { ...options };
  // The processor reads its options as the renderer is asked for.
  Object.assign(options, { mdastPlugins: [probe], hastPlugins: [] });
  const renderer = processor.createRenderer({ syntaxHighlight: false });
  Object.assign(options, own);
  await (await renderer).render('probe', { frontmatter: {} });
  return isCapable;
}

/** With another processor, `.md` files would be rendered without their components. */
export function verifyMarkdownHost(config: AstroConfig): void {
  const processor = processorOf(config)?.name ?? 'unified';
  if (processor !== 'unified' && processor !== 'satteri') {
    throw new Diagnostic(
      'markdown',
      `This does not work with the processor '${processor}'.`,
      'Use satteri() or unified(), or turn the option off.',
    );
  }
}
