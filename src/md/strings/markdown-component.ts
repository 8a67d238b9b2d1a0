import type { AstroConfig } from 'astro';
import { processorOf, sitePlugins } from '../../astro/markdown-config.ts';
import { printData, RUNTIME } from '../../astro/runtime-files.ts';
import { Diagnostic } from '../../shared/diagnostic.ts';
import { quote } from '../../shared/identifiers.ts';
import { distFile } from '../../shared/package.ts';
import { printLazyModules, printSeed } from '../bundle/print-modules.ts';
import { importerOf, TableModules } from '../bundle/table-modules.ts';
import type { MarkdownParts } from '../vite/markdown-modules.ts';
import { planAnyText } from './plan-any-text.ts';
import { verifyPlatform } from './verify-platform.ts';

type ResolveId = (specifier: string, importer: string) => Promise<string | undefined>;

/** The module that a site gets for `astro-mdx-auto-import/components`. */
export async function printComponentsModule(
  parts: MarkdownParts,
  config: AstroConfig,
  { id, resolve, isForServer }: { id: string; resolve: ResolveId; isForServer: boolean },
): Promise<string> {
  const { session, generated, compiled } = parts;
  const plan = async (): Promise<{ code: string; warnings: Diagnostic[] }> => {
    const modules = new TableModules(importerOf(session.site));
    const { components, warnings } = await planAnyText(session, modules);
    generated.add(modules.generated);
    return { code: `{ ...${printData(components)}, modules: ${printLazyModules(modules)} }`, warnings };
  };
  const { code, warnings } = await plan();
  for (const warning of warnings) session.warn(warning);
  compiled?.add({ id, fingerprint: code }, async () => (await plan()).code);

  const { name, specifier } = await findProcessor(config, session.site.root, resolve);
  const processor = name === 'satteri' ? name : 'unified';
  if (processor === 'satteri' && isForServer) verifyPlatform(config.adapter?.name);
  const pluginsFile = await findPlugins(parts, config, resolve);
  return `// astro-head-inject
import { readSheetOrder } from ${quote(RUNTIME)};
import { createComponents } from ${quote(distFile('text-runtime'))};
import { createRenderer } from ${quote(distFile(`${processor}-runtime`))};
import { ${name} } from ${quote(specifier)};
${pluginsFile ? `import * as plugins from ${quote(pluginsFile)};` : 'const plugins = {};'}
${compiled ? printSeed(importerOf(session.site), generated) : ''}
const settings = ${printData(plainSettings(config))};
settings.shikiConfig.transformers = { ...plugins }.transformers ?? [];
export const { Markdown, renderMarkdown } = createComponents({
  components: ${code},
  processor: ${quote(processor)},
  createRenderer: () => createRenderer(${name}, { plugins, settings }),
  isDev: ${compiled !== undefined},
});`;
}

/** Sätteri is native code, which Cloudflare's workers cannot load, and which cannot be bundled. */
async function findProcessor(
  config: AstroConfig,
  root: string,
  resolve: ResolveId,
): Promise<{ name: string; specifier: string }> {
  const isWorker = config.adapter?.name === '@astrojs/cloudflare';
  const isSatteri = processorOf(config)?.name === 'satteri' && !isWorker;
  const [name, bare] = isSatteri
    ? ['satteri', '@astrojs/markdown-satteri']
    : ['createMarkdownProcessor', '@astrojs/markdown-remark'];
  const site = `${root}/package.json`;
  const astro = await resolve('astro/package.json', site);
  const specifier = (await resolve(bare, site))
    ? bare
    : astro && !isSatteri
      ? await resolve(bare, astro)
      : undefined;
  if (specifier) return { name, specifier };
  const why = isWorker ? ", as Sätteri does not run on Cloudflare's workers" : '';
  throw new Diagnostic(
    undefined,
    `<Markdown> needs ${bare}${why}, and the site cannot import it.`,
    `Install ${bare}.`,
  );
}

async function findPlugins(
  { session }: MarkdownParts,
  config: AstroConfig,
  resolve: ResolveId,
): Promise<string | undefined> {
  const { plugins: specifier } = session.config.markdown || {};
  const own = [...sitePlugins(config.markdown), ...(config.markdown.shikiConfig.transformers ?? [])];
  if (specifier === undefined && own.length > 0) {
    const hint = `Export them from a file, and name it: markdown: { plugins: './src/markdown.js' }. To do without them, set \`plugins: false\`.`;
    session.warn(
      new Diagnostic(
        'markdown.plugins',
        'The site has Markdown plugins or Shiki transformers, which <Markdown> will not run.',
        hint,
      ),
    );
  }
  if (!specifier) return undefined;
  const file = await resolve(specifier, `${session.site.root}/package.json`);
  if (file) return file;
  throw new Diagnostic(
    'markdown.plugins',
    `There is no module '${specifier}'.`,
    'A relative path starts at the root of the site.',
  );
}

/** Those that can be written as JSON. */
function plainSettings({ markdown }: AstroConfig): object {
  const own = (processorOf({ markdown })?.options ?? {}) as Partial<typeof markdown> & {
    features?: { gfm?: boolean; smartPunctuation?: boolean };
  };
  const { syntaxHighlight, shikiConfig, gfm, smartypants, remarkRehype } = markdown;
  return {
    syntaxHighlight,
    shikiConfig: { ...shikiConfig, transformers: undefined },
    gfm: own.gfm ?? own.features?.gfm ?? gfm,
    smartypants: own.smartypants ?? own.features?.smartPunctuation ?? smartypants,
    remarkRehype: own.remarkRehype ?? remarkRehype,
    features: own.features,
  };
}
