import { posix } from 'node:path';
import mdxRenderer from '@astrojs/mdx/server.js';
import { parse } from 'acorn';
import { experimental_AstroContainer as AstroContainer } from 'astro/container';
import * as jsxRuntime from 'astro/jsx-runtime';
import {
  __astro_tag_component__ as tagComponent,
  createComponent,
  render,
  renderComponent,
  renderSlot,
  unescapeHTML,
} from 'astro/runtime/server/index.js';
import { renderModule } from '../../src/runtime/page/index.ts';
import { applyEdits } from '../../src/shared/text.ts';

// Renders compiled documents with Astro's own runtime. No component is loaded: each is shown as a tag with its file's
// name, such as `<Callout title="Hi">…</Callout>`, and each named slot as a `<Fragment slot>` in that.

export const container = await AstroContainer.create();
container.addServerRenderer({ renderer: mdxRenderer });

// A stand-in for an island is an Astro component, of which Astro would warn.
const { warn } = console;
console.warn = (...words) => String(words[0]).includes('is an Astro component') || warn(...words);

function printTag(page, name, props, { default: fill, ...slots }) {
  const attributes = Object.entries(props).map(([written, value]) => {
    const key = written.replace('client-only', 'client:only');
    if (/^client:(?:component-|display-name)/.test(key)) return '';
    if (value === true) return ` ${key}`;
    return typeof value === 'string' ? ` ${key}="${value}"` : ` ${key}={${JSON.stringify(value)}}`;
  });
  const named = Object.entries(slots).map(([slot, other]) =>
    printTag(page, 'Fragment', { slot }, { default: other }),
  );
  return render`${unescapeHTML(`<${name}${attributes.join('')}>`)}${named}${renderSlot(page, fill)}${unescapeHTML(`</${name}>`)}`;
}

function component(name) {
  return createComponent((page, props, slots) => printTag(page, name, props, slots));
}

function standIn(specifier) {
  const { name, base, ext } = posix.parse(specifier);
  return /astro|vue|svelte|[jt]sx?|mdx?/.test(ext) ? component(name) : { image: base };
}

/** In `.md` an island is behind a wrapper, which takes `{ props, slots }` and numbered slots. */
function islandWrapper(specifier) {
  return createComponent((page, { props, slots }, fills) =>
    printTag(
      page,
      posix.parse(specifier).name,
      props,
      Object.fromEntries(slots.map((slot, index) => [slot, fills[`slot${index}`]])),
    ),
  );
}

/** `passed` is the `components` prop, with names for components. */
function toComponents(passed = {}) {
  return Object.fromEntries(
    Object.entries(passed).map(([key, name]) => [
      key,
      typeof name === 'string' ? component(name) : toComponents(name),
    ]),
  );
}

/** A stand-in for each module of a table. */
export function standInsFor(modules) {
  return modules.list.map(({ id, generated }) => {
    const specifier = /"(.*)"/.exec(generated.at(-1)?.code)?.[1] ?? id;
    return generated.length > 1 ? islandWrapper(specifier) : standIn(specifier);
  });
}

export function runMarkdown(html, table, modules, passed, document) {
  const values = standInsFor(modules);
  return container.renderToString(
    createComponent(
      (page) =>
        render`${renderModule(page, html, { table, values, props: { components: toComponents(passed) }, frontmatter: document.frontmatter, getHeadings: () => document.headings })}`,
    ),
  );
}

export function runMdx(code, passed, frontmatter = {}) {
  const scope = { Fragment: jsxRuntime.Fragment, passed: toComponents(passed), components: {}, frontmatter };
  const edits = parse(code, { ecmaVersion: 'latest', sourceType: 'module' }).body.flatMap((node) => {
    const { type, start, end, declaration, specifiers, source } = node;
    if (type === 'ExportDefaultDeclaration') return [{ start, end: declaration.start, text: '' }];
    if (type === 'ExportNamedDeclaration') return [{ start, end: declaration?.start ?? end, text: '' }];
    if (type !== 'ImportDeclaration') return [];
    for (const { local, imported } of specifiers) {
      scope[local.name] = { ...jsxRuntime }[imported?.name] ?? standIn(source.value);
    }
    return [{ start, end, text: '' }];
  });
  // Astro would not call the stand-in of a `client:only` island. On unified it has even taken it out of the code.
  scope.ClientOnly = createComponent((page, props, slots) =>
    printTag(page, posix.parse(props['client:component-path']).name, props, slots),
  );
  const runnable = applyEdits(code, edits)
    .replaceAll('"client:only":', '"client-only":')
    .replace(
      /_components\["astro-client-only"\]|(?<=\()"astro-client-only"|(?<=\()_component\d/g,
      'ClientOnly',
    );
  const body = `${runnable}\nreturn () => MDXContent({ components: { Fragment, ...components, ...passed } });`;
  // oxlint-disable-next-line no-implied-eval -- running the compiled document is the point
  const Content = new Function(...Object.keys(scope), `{ ${body} }`)(...Object.values(scope));
  tagComponent(Content, 'astro:jsx');
  return container.renderToString(
    createComponent((page) => render`${renderComponent(page, 'Content', Content, {})}`),
  );
}
