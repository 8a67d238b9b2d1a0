import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { copyDemo } from '../support/demo.js';
import { components, writeFiles } from '../support/files.js';
import { WINDOWS_HOST } from '../support/hosts.js';
import { addPacked, install } from '../support/install.js';
import { freePort, succeed } from '../support/processes.js';
import { withoutColours } from '../support/site.js';
import { connectToolbar } from '../support/toolbar.js';
import {
  DRIVE,
  prepareWindows,
  runOnWindows,
  startOnWindows,
  stopWindows,
  USES_WINE,
} from '../support/windows.js';

// The demo, built by the Windows build of Node, and beside it by this system's own.

const ASTRO = '../node_modules/astro/bin/astro.mjs';
const CLI = '../node_modules/astro-mdx-auto-import/dist/cli/bin.js';
const FOR_WINDOWS = ['--os=win32', '--cpu=x64', '--ignore-scripts'];
/** More sources of names, whose paths have backslashes on Windows. */
const JOINED = `autoImport({
  imports: [join('src', 'joined', '**'), '!' + join('src', 'joined', 'old', '**'), join('src', 'One.astro')],
  sets: [{ files: join('src', 'pages', 'joined*'), imports: [join('src', 'Two.astro')] }],
}),`;
/**
 * Windows cannot replace a file that is open. So Astro's dev server ends with EPERM if it saves its content store just
 * as Vite's watcher looks at it.
 */
const UNWATCHED_STORE = `vite: { server: { watch: { ignored: ['**/.astro/**'] } } },`;

let windows;
let native;
beforeAll(async () => {
  await prepareWindows();
  windows = await install(`${DRIVE}/host`, WINDOWS_HOST, ...FOR_WINDOWS);
  native = await install('beside-windows', WINDOWS_HOST);
  await Promise.all([addPacked(windows, ...FOR_WINDOWS), addPacked(native)]);
}, 900_000);
afterAll(stopWindows);

function createDemo(host, processor) {
  const root = join(host, processor);
  rmSync(root, { recursive: true, force: true });
  copyDemo(root, processor);
  const config = readFileSync(join(root, 'astro.config.mjs'), 'utf8')
    .replace('mdx(),', `$& ${JOINED}`)
    .replace('defineConfig({', `$& ${UNWATCHED_STORE}`);
  writeFiles(root, {
    ...components('src', 'One Two'),
    ...components('src/joined', 'Joined'),
    ...components('src/joined/old', 'Joined', 'old-'),
    'src/pages/joined.mdx': '<Joined /> <One /> <Two />',
    'package.json': readFileSync(join(host, 'package.json')),
    'astro.config.mjs': `import { join } from 'node:path';\n${config}`,
  });
  return root;
}

/** Each page with its stylesheets, less the hashes that Astro makes of a file's path. */
function pagesOf(root) {
  const read = (path) => readFileSync(join(root, 'dist', path), 'utf8');
  const files = readdirSync(join(root, 'dist'), { recursive: true }).filter((path) => path.endsWith('.html'));
  return Object.fromEntries(
    files.map((path) => [
      path,
      withoutColours(read(path))
        .replace(/<link rel="stylesheet" href="(.*?)">/g, (_, href) => read(href))
        .replace(/astro-cid-\w+|uid="\w+"|(?<=_astro\/[\w-]+)\.[\w.-]+\.js/g, ''),
    ]),
  );
}

describe.each(['satteri', 'unified'])('on Windows, on %s', (processor) => {
  let root;
  beforeAll(() => void (root = createDemo(windows, processor)));

  test('the demo has its components', async () => {
    expect(await runOnWindows(root, ASTRO, 'build')).toMatchObject({
      code: 0,
      log: expect.not.stringContaining('WARN'),
    });
    const pages = pagesOf(root);
    expect(pages[join('notes', 'orbit', 'index.html')]).toMatch(/<article>.*<figure.*<kbd.*<astro-island/s);
    expect(pages[join('joined', 'index.html')].match(/(?<=data-from=")[^"]+/g)).toEqual([
      'Joined',
      'One',
      'Two',
    ]);
  });

  test.runIf(USES_WINE)("its pages are those of this system's build", async () => {
    const beside = createDemo(native, processor);
    await succeed(process.execPath, [ASTRO, 'build'], { cwd: beside });
    expect(pagesOf(root)).toEqual(pagesOf(beside));
  });

  test.runIf(processor === 'satteri')(
    'the command line finds a fault in an entry, and rewrites a file',
    async () => {
      writeFiles(root, { 'src/content/notes/bad.md': '<Callout>\n\nNot closed' });
      const checked = await runOnWindows(root, CLI, 'check');
      rmSync(join(root, 'src/content/notes/bad.md'));
      expect(checked).toMatchObject({
        code: 1,
        log: expect.stringMatching(/^src\/content\/notes\/bad\.md:1:1 .*1 fault/ms),
      });

      expect(await runOnWindows(root, CLI, 'eject', '--write', 'src\\pages\\joined.mdx')).toMatchObject({
        code: 0,
      });
      expect(readFileSync(join(root, 'src/pages/joined.mdx'), 'utf8')).toContain(
        `import One from '../One.astro';`,
      );
    },
  );

  test.runIf(processor === 'satteri')(
    'the dev server renders an entry, and the toolbar lists it',
    async () => {
      const port = String(await freePort());
      const server = startOnWindows(root, [ASTRO, 'dev', '--host', '127.0.0.1', '--port', port]);
      onTestFinished(() => server.child.kill());
      await expect.poll(server.log, { timeout: 240_000 }).toContain(`:${port}`);
      const url = `http://127.0.0.1:${port}`;
      await expect
        .poll(async () => (await fetch(`${url}/notes/orbit/`)).text())
        .toMatch(/<article>.*<figure/s);
      const ask = await connectToolbar(url);
      expect(await ask('/notes/orbit/')).toMatchObject([
        {
          file: 'src/content/notes/orbit.md',
          items: expect.arrayContaining([expect.objectContaining({ label: 'Figure' })]),
        },
      ]);
    },
  );
});
