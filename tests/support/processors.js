import { writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { unified } from '@astrojs/markdown-remark';
import { satteri } from '@astrojs/markdown-satteri';
import { parse } from 'acorn';
import { GeneratedModules } from '../../src/host/generated-modules.ts';
import { installPlugins } from '../../src/host/install-plugins.ts';
import { MarkdownHost } from '../../src/host/markdown/markdown-host.ts';
import { MdxJobs } from '../../src/host/mdx/mdx-jobs.ts';
import { emitTable, TableModules } from '../../src/markdown/emit-table.ts';
import { planMarkdown } from '../../src/markdown/plan-markdown.ts';
import { MdxJob } from '../../src/pipeline/mdx-job.ts';
import { renderModule } from '../../src/runtime/index.ts';
import { readNeeds } from '../../src/runtime/needs.ts';
import { applyEdits } from '../../src/shared/text.ts';
import { openCatalog } from './catalog.js';

// Runs documents through the real processors with our plugins, in this process. No component is loaded: each is
// shown as a tag with its file's name, such as `<Callout title="Hi">…</Callout>`.

export const BOTH = ['satteri', 'unified'];
export const FORMATS = BOTH.flatMap((processor) => ['md', 'mdx'].map((format) => [format, processor]));

const SHARED = { syntaxHighlight: false, smartypants: false };

export function createProcessor(name, plugins = {}) {
  return (name === 'satteri' ? satteri : unified)(plugins);
}

/** Gives `render(text, file)`, whose result has the `html`, the `plan`, and the `faults` and `warnings` in words. */
export async function openProcessor(name, { files = {}, options = {}, plugins } = {}) {
  const { root, session } = openCatalog(files, { markdown: true, ...options });
  const processor = createProcessor(name, plugins);
  const config = { markdown: { processor }, experimental: {}, cacheDir: pathToFileURL(`${root}/.cache/`) };
  const host = new MarkdownHost({ session, generated: new GeneratedModules(root) });
  const jobs = new MdxJobs(session);
  host.configure(config);
  installPlugins(config, jobs.find, host.jobs);
  const markdown = await processor.createRenderer(SHARED);
  const mdx = await processor.createMdxRenderer(SHARED, { optimize: false });

  async function renderMarkdown(text, file, passed) {
    const { code: stored, metadata } = await markdown.render(text, {
      fileURL: file && pathToFileURL(file),
      frontmatter: {},
    });
    const needs = readNeeds(stored, true);
    const document = await planMarkdown(session, { file: file ?? 'cms:post', frontmatter: {} }, needs);
    const modules = new TableModules(root);
    const table = emitTable(document, needs.components, session.config.provided, modules);
    const values = modules.list.map(({ id, generated }) =>
      standIn(/"(.*)"/.exec(generated[0]?.code)?.[1] ?? id),
    );
    return {
      document,
      stored,
      metadata,
      html: await renderModule(AS_TAGS, {}, stored, table, values, passed),
    };
  }

  async function renderMdx(text, file, passed) {
    let document;
    const job = await MdxJob.start(session, file, text, { onPlanned: (planned) => (document = planned) });
    const { code } = await jobs.run(file, job, () => mdx.process(job.text, file, {}));
    const isSound = document.faults.length + document.plan.unknown.length === 0;
    return { document, html: isSound ? runMdx(code, passed) : '' };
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
    const inWords = (faults) => faults.map((fault) => fault.describe(root));
    return {
      ...rest,
      html: tidy(html),
      raw: html,
      plan: document.plan,
      faults: inWords([...document.faults, ...document.plan.unknown.map(({ fault }) => fault)]),
      warnings: inWords(document.warnings.map(({ fault }) => fault)),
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

function standIn(specifier) {
  const { name, base, ext } = posix.parse(specifier);
  return /png|jpg|svg/.test(ext) ? { image: base } : name;
}

function printTag(name, props, children) {
  const attributes = Object.entries(props).map(([key, value]) => {
    if (value === true) return ` ${key}`;
    return typeof value === 'string'
      ? ` ${key === 'className' ? 'class' : key}="${value}"`
      : ` ${key}={${JSON.stringify(value)}}`;
  });
  return `<${name}${attributes.join('')}>${/^(?:br|hr|img|input)$/.test(name) ? '' : `${children}</${name}>`}`;
}

const AS_TAGS = {
  render: (_, ...values) => values.join(''),
  unescapeHTML: String,
  renderComponent(_, __, component, props, { default: fill, ...slots }) {
    const named = Object.entries(slots).map(([slot, other]) => printTag('Fragment', { slot }, other()));
    return printTag(component, props, named.join('') + (fill?.() ?? ''));
  },
};

/** Runs compiled MDX with a stand-in for each import, and gives its HTML. */
export function runMdx(code, passed) {
  const Fragment = 'Fragment';
  const textOf = (child) =>
    [child ?? '']
      .flat(Infinity)
      .map((item) => item.html ?? String(item).replaceAll('<', '&lt;'))
      .join('');
  const jsx = (type, { children, ...props }) => {
    if (typeof type === 'function') return type({ children, ...props });
    return {
      html: type === Fragment && !props.slot ? textOf(children) : printTag(type, props, textOf(children)),
    };
  };
  const scope = { Fragment };
  const edits = parse(code, { ecmaVersion: 'latest', sourceType: 'module' }).body.flatMap((node) => {
    const { type, start, end, declaration, specifiers, source } = node;
    if (type === 'ExportDefaultDeclaration') return [{ start, end: declaration.start, text: '' }];
    if (type === 'ExportNamedDeclaration') return [{ start, end: declaration?.start ?? end, text: '' }];
    if (type !== 'ImportDeclaration') return [];
    for (const { local, imported } of specifiers) {
      scope[local.name] = { jsx, jsxs: jsx, Fragment }[imported?.name] ?? standIn(source.value);
    }
    return [{ start, end, text: '' }];
  });
  const body = `${applyEdits(code, edits)}\nreturn MDXContent({ components: { Fragment, ...components, ...passed } });`;
  // oxlint-disable-next-line no-implied-eval -- running the compiled document is the point
  return new Function(...Object.keys(scope), 'passed', 'components', `{ ${body} }`)(
    ...Object.values(scope),
    passed,
    {},
  ).html;
}
