import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { unified } from '@astrojs/markdown-remark';
import { satteri } from '@astrojs/markdown-satteri';
import { GeneratedModules } from '../../src/astro/generated-modules.ts';
import { installPlugins } from '../../src/run/install-plugins.ts';
import { MarkdownHost } from '../../src/md/markdown-host.ts';
import { MdxCompiler } from '../../src/mdx/mdx-compiler.ts';
import { TableModules } from '../../src/md/bundle/table-modules.ts';
import { planMarkdown } from '../../src/md/bundle/plan-markdown.ts';
import { openCatalog } from './catalog.js';
import { runMarkdown, runMdx } from './stand-ins.js';

// Runs documents through the real processors with our plugins, in this process. No component is loaded: each is
// shown as a tag with its file's name, such as `<Callout title="Hi">…</Callout>`.

export const BOTH = ['satteri', 'unified'];
export const FORMATS = BOTH.flatMap((processor) => ['md', 'mdx'].map((format) => [format, processor]));

const SHARED = { syntaxHighlight: false, smartypants: false };

export function createProcessor(name, plugins = {}) {
  return (name === 'satteri' ? satteri : unified)(plugins);
}

/** Gives `render(text, file)`, whose result has the `html`, the `plan`, and the `errors` and `warnings` in words. */
export async function openProcessor(
  name,
  { files = {}, options = {}, plugins, frontmatter = {}, frameworks } = {},
) {
  const { root, session } = openCatalog(files, { markdown: true, ...options }, frameworks);
  const processor = createProcessor(name, plugins);
  const config = { markdown: { processor }, experimental: {}, cacheDir: pathToFileURL(`${root}/.cache/`) };
  const host = new MarkdownHost({ session, generated: new GeneratedModules(root) });
  const compiler = new MdxCompiler(session);
  host.configure(config);
  installPlugins(config, compiler.findPasses, host.renderer);
  const markdown = await processor.createRenderer(SHARED);
  const mdx = await processor.createMdxRenderer(SHARED, { optimize: false });
  const [before, after] = compiler
    .plugins()
    .map(({ transform }) => transform.handler.bind({ environment: { mode: 'dev' } }));

  /** The Vite plugin of @astrojs/mdx stands between ours, and does just this once it has taken the frontmatter off. */
  async function compileMdx(text, file) {
    const masked = (await before(text, file))?.code ?? text;
    const { code } = await mdx.process(masked, file, { ...frontmatter });
    return (await after(code, file)) ?? { code };
  }

  async function renderMarkdown(text, file, passed) {
    const { code: stored, metadata } = await markdown.render(text, {
      fileURL: file && pathToFileURL(file),
      frontmatter: { ...frontmatter },
    });
    const modules = new TableModules(`${root}/index.js`);
    const rendered = { file: file ?? 'cms:post', frontmatter: {}, content: stored };
    const { table, ...document } = await planMarkdown(session, rendered, modules);
    return { document, stored, metadata, html: await runMarkdown(stored, table, modules, passed, metadata) };
  }

  async function renderMdx(text, file, passed) {
    let document;
    session.once('planned', (planned) => (document = planned));
    const { code } = await compileMdx(text, file).catch((error) => {
      // An error stops the compilation. The tests read it from the plan.
      if (document?.errors.length || document?.plan.unknown.length) return {};
      throw error;
    });
    const isSound = document.errors.length + document.plan.unknown.length === 0;
    return { document, html: isSound ? await runMdx(code, passed, frontmatter) : '' };
  }

  /** `path` is `null` for Markdown with no file. */
  async function render(text, path = 'page.md', passed) {
    const file = path === null ? undefined : `${root}/${path}`;
    if (file) writeFileSync(file, text);
    const { document, html, ...rest } = await (path?.endsWith('.mdx') ? renderMdx : renderMarkdown)(
      text,
      file,
      passed,
    );
    const inWords = (errors) => errors.map((diagnostic) => diagnostic.describe(root));
    return {
      ...rest,
      html: tidy(html),
      raw: html,
      plan: document.plan,
      errors: inWords([...document.errors, ...document.plan.unknown.map(({ diagnostic }) => diagnostic)]),
      warnings: inWords(document.warnings),
    };
  }
  return { root, session, render, markdown };
}

/** Takes out what the processors and the two formats write differently. */
export function tidy(html) {
  return html
    .replace(/&(?:#x3C|lt);/g, '‹')
    .replace(/&gt;/g, '>')
    .replace(/&(?:#x26|amp);/g, '&')
    .replace(/&(?:#x22|quot);/g, '"')
    .replace(/&(?:#x27|#39|apos);/g, "'")
    .replace(/ ?\/>/g, '>')
    .replace(/\r\n?/g, '\n')
    .replace(/[ \n]*\n[ \n]*/g, '\n')
    .replace(/\n(?=<)|(?<=>)\n/g, '')
    .trim();
}
