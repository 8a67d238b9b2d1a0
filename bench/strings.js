import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { components } from '../tests/support/files.js';
import { serve } from '../tests/support/processes.js';
import { createSite, readPage } from '../tests/support/site.js';
import { hostileStrings } from './hostile-strings.js';
import { compare, inRounds, oneByOne, seconds } from './measure.js';
import { range } from './sites.js';
import { median } from './statistics.js';

const NAMES = ['Note', 'Quote', 'Offer'];
const PARAGRAPH =
  'Some *ordinary* prose with a [link](/there), `code` and enough words to fill a line or two of a page. '.repeat(
    3,
  );
/** About 1,000 words. */
const TEXT = NAMES.map(
  (name) => `## About ${name}\n\n${range(6, () => PARAGRAPH).join('\n\n')}\n\n<${name}>Text</${name}>`,
).join('\n\n');

/** Each request has a text of its own, so no cache can help. */
const page = (imports, tag) => `---
${imports}
const content = ${JSON.stringify(TEXT)} + '\\n\\n' + Astro.url.search;
---
<html><head></head><body>${tag}</body></html>`;

const PAGES = {
  'src/pages/ours.astro': page(
    `import { Markdown } from 'astro-mdx-auto-import/components';`,
    '<Markdown content={content} />',
  ),
  'src/pages/astro-remote.astro': page(
    `import { Markdown } from 'astro-remote';\n${NAMES.map((name) => `import ${name} from '../components/${name}.astro';`).join('\n')}`,
    `<Markdown content={content} components={{ ${NAMES.join()} }} sanitize={{ allowComponents: true }} />`,
  ),
  // The processor alone, with the same settings. It leaves the tags as they are.
  'src/pages/processor.astro': page(
    `import { processor } from '../processor.js';`,
    `<Fragment set:html={(await processor.render(content)).code} />${NAMES.map(() => '<i data-from="none" />').join('')}`,
  ),
  'src/processor.js': `import { createMarkdownProcessor } from '@astrojs/markdown-remark';
export const processor = await createMarkdownProcessor();`,
  'src/pages/heap.js': 'export const GET = () => (gc(), Response.json(process.memoryUsage()));',
};

async function build(processor, files, integrations = 'auto') {
  const extra = `output: 'server', adapter: node({ mode: 'standalone' })`;
  const options = `{ markdown: { loaders: ${JSON.stringify(NAMES)} } }`;
  const site = createSite({
    processor,
    integrations,
    options,
    extra,
    dependencies: ['astro-remote'],
    files: { ...components('src/components', NAMES.join(' ')), ...files },
  });
  await site.build();
  return site;
}

function start({ root }) {
  return serve(root, (port) => ({
    args: ['--expose-gc', 'dist/server/entry.mjs'],
    env: { HOST: '127.0.0.1', PORT: port },
  }));
}

let sent = 0;

/** Four clients at a time. */
async function request(server, route, count) {
  const client = async () => {
    for (let done = 0; done < count / 4; done++) {
      const html = await (await fetch(`${server.url}/${route}?${sent++}`)).text();
      if (done === 0 && readPage(html).rendered.length !== NAMES.length) {
        throw new Error(`${route} lacks a component.`);
      }
    }
  };
  await Promise.all(range(4, client));
}

async function* requests({ processor, runs }) {
  const server = await start(await build(processor, PAGES));
  try {
    const [rival, target] = processor === 'satteri' ? ['astro-remote', 1] : ['processor', 1.2];
    const routes = { ours: 'ours', [rival]: rival };
    for (const route of Object.values(routes)) await request(server, route, 400);
    const samples = await inRounds(
      runs,
      routes,
      oneByOne(async (route) => ({ time: await seconds(() => request(server, route, 400)) })),
    );
    yield compare(samples, 'ours', rival, 'time', target);
    for (const name of Object.keys(routes)) {
      yield {
        text: `${name}: ${(400 / median(samples[name].map(({ time }) => time))).toFixed(0)} requests a second`,
      };
    }
  } finally {
    await server.stop();
  }
}

async function* memory({ processor }) {
  const server = await start(await build(processor, PAGES));
  try {
    const after = async (count) => {
      await request(server, 'ours', count);
      return (await fetch(`${server.url}/heap`)).json();
    };
    const [early, late] = [await after(5000), await after(45_000)];
    for (const key of ['heapUsed', 'rss']) {
      const [from, to] = [early, late].map((usage) => (usage[key] / 2 ** 20).toFixed(0));
      yield {
        text: `${key} after 5,000 and 50,000 texts: ${from} and ${to} MiB`,
        value: late[key] / early[key],
        target: 1.2,
      };
    }
  } finally {
    await server.stop();
  }
}

/** A site that has the integration and does not import `<Markdown>`, against one that has neither. */
async function* unused({ processor }) {
  const sizeWith = async (integrations) => {
    const { root } = await build(processor, { 'src/pages/index.astro': '<h1>Hello</h1>' }, integrations);
    const files = globSync('dist/server/**/*.mjs', { cwd: root });
    return files.reduce((sum, file) => sum + readFileSync(join(root, file)).length, 0);
  };
  const value = (await sizeWith('auto')) - (await sizeWith(''));
  yield { text: `bytes added to the server: ${value}`, value, target: 0 };
}

export const STRINGS = {
  strings: requests,
  'strings-hostile': hostileStrings,
  'strings-memory': memory,
  'strings-unused': unused,
};
