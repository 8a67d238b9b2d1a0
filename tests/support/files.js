import { existsSync, mkdirSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export function writeFiles(root, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    (existsSync(join(root, path)) ? overwrite : writeFileSync)(join(root, path), content);
  }
}

/** An ordinary write empties the file first. A dev server may read it just then, and ignore the second change. */
function overwrite(file, content) {
  const bytes = Buffer.from(content);
  const padding = Buffer.alloc(Math.max(0, statSync(file).size - bytes.length), '\n');
  writeFileSync(file, Buffer.concat([bytes, padding]), { flag: 'r+' });
  if (padding.length > 0) truncateSync(file, bytes.length);
}

/** An Astro component that leaves its label in the HTML and in the CSS. It may be given any prop and any slot. */
export function component(label) {
  return `<i data-from="${label}">{void [Astro.props, Astro.slots]}<slot /></i><style>i { --from-${label}: 1; }</style>`;
}

/** `components('src/ui', 'A B')` is `src/ui/A.astro` and `src/ui/B.astro`, each labelled by prefix and name. */
export function components(folder, names, prefix = '') {
  return Object.fromEntries(
    names.split(' ').map((name) => [`${folder}/${name}.astro`, component(prefix + name)]),
  );
}

export function exportAs(name, file) {
  return `export { default as ${name} } from '${file}';\n`;
}

export function barrel(names, folder = '.') {
  return names
    .split(' ')
    .map((name) => exportAs(name, `${folder}/${name}.astro`))
    .join('');
}

/** A package in the site's `node_modules`. Its keyword makes Astro bundle it. */
export function installed(name, exports, files, fields = { keywords: ['astro'] }) {
  const manifest = JSON.stringify({ name, version: '1.0.0', type: 'module', exports, ...fields });
  return Object.fromEntries(
    Object.entries({ 'package.json': manifest, ...files }).map(([path, text]) => [
      `node_modules/${name}/${path}`,
      text,
    ]),
  );
}

export function layout(frontmatter = '') {
  return `---\n${frontmatter}\n---\n<html><head></head><body><slot /></body></html>`;
}

export function withLayout(specifier, body) {
  return `---\nlayout: '${specifier}'\n---\n\n${body}`;
}

export const COUNTER = `import { useState } from 'preact/hooks';
interface Props { start?: number }
export function Counter({ start = 0 }: Props) {
  const [count, setCount] = useState<number>(start);
  return <button onClick={() => setCount(count + 1)}>It's {count}</button>;
}`;

/** A collection in `src/content/posts`, served at `/posts/<id>`. */
export function collection({ imports = '', props = '' } = {}) {
  return {
    'src/content.config.ts': `import { defineCollection } from 'astro:content';
import { glob } from 'astro/loaders';
export const collections = { posts: defineCollection({ loader: glob({ pattern: '**/*.{md,mdx}', base: './src/content/posts' }) }) };`,
    'src/pages/posts/[...id].astro': `---
import { getCollection, render } from 'astro:content';
${imports}
export async function getStaticPaths() {
  return (await getCollection('posts')).map((post) => ({ params: { id: post.id }, props: { post } }));
}
const { Content, headings } = await render(Astro.props.post);
---
<html><head></head><body><Content ${props} /><nav>{headings.map(({ slug }) => slug).join()}</nav></body></html>`,
  };
}

export const STARLIGHT_CONTENT = {
  'src/content.config.ts': `import { defineCollection } from 'astro:content';
import { docsLoader } from '@astrojs/starlight/loaders';
import { docsSchema } from '@astrojs/starlight/schema';
export const collections = { docs: defineCollection({ loader: docsLoader(), schema: docsSchema() }) };`,
};

/** One transparent pixel. */
export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNkYPhfDwAChwGA60e6kgAAAABJRU5ErkJggg==',
  'base64',
);

/** Two pixels, side by side. */
export const WIDE_PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAIAAAABCAYAAAD0In+KAAAAC0lEQVR4nGNggAIAAAkAAftSuKkAAAAASUVORK5CYII=',
  'base64',
);

export const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="2" height="2"></svg>';

/** A component that shows its props as JSON, and its default slot. */
export function echo(label, tag = 'section') {
  return `<${tag} data-from="${label}" data-echo={encodeURIComponent(JSON.stringify(Astro.props))}>{void Astro.slots}<slot /></${tag}><style>b { --from-${label}: 1; }</style>`;
}

/** An entry with a title and a price in its frontmatter. Its body starts on line 6. */
export function post(title, body) {
  return `---\ntitle: ${title}\nprice: 9\n---\n\n${body}\n`;
}
