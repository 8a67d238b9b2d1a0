import { mkdirSync, mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from './files.js';
import { ASTRO_MAJOR, binOf, HOST, NODE } from './host.js';
import { run, serve } from './processes.js';

const PACKAGES = {
  preact: '@astrojs/preact',
  node: '@astrojs/node',
  starlight: '@astrojs/starlight',
  mdx: '@astrojs/mdx',
};

/**
 * An Astro config. Every part is source text, and `auto` is the integration. Shiki leaves the rest of a line
 * uncoloured after `shikiLimit` ms, so a test that compares highlighted pages gives 0, which is no limit.
 */
export function astroConfig({
  processor,
  options = '',
  integrations = 'auto, mdx()',
  plugins = '',
  head = '',
  extra = '',
  toolbar = false,
  shikiLimit,
}) {
  const imports = Object.entries(PACKAGES)
    .filter(([name]) => `${integrations} ${extra}`.includes(`${name}(`))
    .map(([name, from]) => `import ${name} from '${from}';`);
  const shiki = shikiLimit
    ? `shikiConfig: { transformers: [{ preprocess(_, options) { options.tokenizeTimeLimit = ${shikiLimit}; } }] },`
    : '';
  let markdown = `{ ${shiki} ${plugins} }`;
  if (ASTRO_MAJOR >= 7) {
    imports.push(
      `import { ${processor} } from '@astrojs/markdown-${processor === 'unified' ? 'remark' : 'satteri'}';`,
    );
    markdown = `{ ${shiki} processor: ${processor}({ ${plugins} }) }`;
  }
  if (/\bauto\b/.test(integrations)) {
    imports.push(`import autoImport from 'astro-mdx-auto-import';`, `const auto = autoImport(${options});`);
  }
  return `${imports.join('\n')}
${head}
export default {
  integrations: [${integrations}],
  markdown: ${markdown},
  build: { inlineStylesheets: 'always' },
  devToolbar: { enabled: ${toolbar} },
  ${extra}
};`;
}

/**
 * Highlighted code with its lines and its white space, but not its colours. Shiki stops colouring a line after 500 ms,
 * which a busy machine can take, so two builds may colour the same code differently.
 */
export function withoutColours(html) {
  return html.replace(/<span style="color:#[^"]*">([^<]*)<\/span>/g, '$1');
}

/** What the tests look at in a page: the labels of `component()` in its HTML and in its CSS. */
export function readPage(html) {
  const labels = (pattern) => [...html.matchAll(pattern)].map((match) => match[1]);
  return {
    html,
    text: html
      .replace(/<(style|script)[^]*?<\/\1>|<[^>]*>/g, '')
      .replace(/\s+/g, ' ')
      .trim(),
    props: labels(/data-echo="([^"]*)"/g).map((json) =>
      JSON.parse(decodeURIComponent(json.replaceAll('&#39;', "'"))),
    ),
    /** The tags of the body, without their attributes. */
    shape: withoutColours(html)
      .replace(/^[^]*<body>|<\/body>[^]*|<(style|script)[^]*?<\/\1>|<(?:!|meta)[^>]*>/g, '')
      .replace(/<(\w+) [^>]*>/g, '<$1>')
      .replace(/\s*(<[^>]*>)\s*/g, '$1')
      .trim(),
    rendered: labels(/data-from="([^"]+)"/g),
    styled: [...new Set(labels(/--from-([^:]+):/g))].toSorted((a, b) => a.localeCompare(b)),
  };
}

/** All the JavaScript that a built page's islands load, less their framework's renderer. */
export function islandCode(root, html) {
  const urls = new Set(html.match(/(?<=component-url=")[^"]+/g));
  let code = '';
  for (const url of urls) {
    const text = readFileSync(join(root, 'dist', url), 'utf8');
    for (const name of text.match(/(?<=["'`]\.\/)[^"'`]+\.js/g) ?? []) urls.add(`/_astro/${name}`);
    code += text;
  }
  return code;
}

/**
 * Vite's watcher drops a change that comes within 50 ms of the last one to the same file. A test can see a page
 * change and save again in less than that.
 */
function waitForWatcher() {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
}

/** A real site on disk, worked on by the real `astro` command. */
export function createSite({ files = {}, folder = 'site-', dependencies = [], ...config }) {
  mkdirSync(join(HOST, 'sites'), { recursive: true });
  const root = mkdtempSync(join(HOST, 'sites', folder));
  const source = astroConfig(config);
  const used = ['astro', ...Object.values(PACKAGES).filter((name) => source.includes(name)), ...dependencies];
  writeFiles(root, {
    'package.json': JSON.stringify({
      type: 'module',
      dependencies: Object.fromEntries(used.map((name) => [name, '*'])),
    }),
    'tsconfig.json': JSON.stringify({
      extends: 'astro/tsconfigs/strict',
      include: ['.astro/types.d.ts', 'src'],
      // Early releases of Astro 5 ignore `paths` without a `baseUrl`.
      compilerOptions: {
        baseUrl: ASTRO_MAJOR === 5 ? '.' : undefined,
        paths: { '@/*': ['./src/*'] },
        jsx: 'react-jsx',
        jsxImportSource: 'preact',
      },
      mdx: { checkMdx: true },
    }),
    'astro.config.mjs': source,
    ...files,
  });

  const astro = (...args) => run(NODE, [binOf('astro'), ...args], { cwd: root });
  const read = (path) => readFileSync(join(root, path), 'utf8');
  let devServer;
  const write = (more) => {
    if (devServer?.isRunning()) waitForWatcher();
    writeFiles(root, more);
  };
  return {
    root,
    astro,
    read,
    write,
    configure: (changes) => write({ 'astro.config.mjs': astroConfig({ ...config, ...changes }) }),
    page: (route) => readPage(read(join('dist', route, 'index.html'))),
    islandCode: (route) => islandCode(root, read(join('dist', route, 'index.html'))),
    cli: (...args) => run(NODE, [binOf('astro-mdx-auto-import'), ...args], { cwd: root }),
    async build() {
      const { code, log } = await astro('build');
      if (code !== 0) throw new Error(`The build failed:\n${log}`);
      return log;
    },
    /** Starts what the Node adapter built. `island` gets a page's first server island. */
    async start() {
      const server = await serve(root, (port) => ({
        args: [join('dist', 'server', 'entry.mjs')],
        env: { HOST: '127.0.0.1', PORT: port },
      }));
      const get = async (path) => readPage(await (await fetch(server.url + path)).text());
      const island = ({ html }) => get(/\/_server-islands\/[^'"]+/.exec(html.replaceAll('&amp;', '&'))[0]);
      return { ...server, get, island };
    },
    async dev() {
      const server = await serve(root, (port) => ({
        args: [binOf('astro'), 'dev', '--host', '127.0.0.1', '--port', port],
      }));
      devServer = server;
      const page = async (route) => {
        const response = await fetch(`${server.url}/${route}`).catch((cause) => {
          const state = server.isRunning() ? 'is running' : 'has ended';
          throw new Error(`No answer for /${route}. The server ${state}:\n${server.log().slice(-2000)}`, {
            cause,
          });
        });
        return { status: response.status, ...readPage(await response.text()) };
      };
      return { ...server, page };
    },
  };
}

/** The lines of a log that are our warnings or errors. */
export function ourMessages(log) {
  return log.split('\n').filter((line) => line.includes('[astro-mdx-auto-import]'));
}
