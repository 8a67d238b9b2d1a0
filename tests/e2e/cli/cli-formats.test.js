import { chmodSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { collection, components, echo, PNG, post } from '../../support/files.js';
import { binOf, isInstalled, NODE, PROCESSORS } from '../../support/host.js';
import { start } from '../../support/processes.js';
import { createSite } from '../../support/site.js';

// The commands that lead into `.md` and out of it, and the gate for its warnings.

test('`eject --to-mdx` and `uses` agree with the pages', async () => {
  const site = createSite({
    processor: PROCESSORS[0],
    options: `{ markdown: true, partialHeadings: true, images: true, directives: { tip: './src/parts/Tip.astro' }, alerts: 'Note', fences: { chart: 'Note' }, elements: { a: 'Link' } }`,
    files: {
      ...collection(),
      ...components('src/components', 'Link Dead'),
      'src/components/Note.astro': echo('Note'),
      'src/components/Figure.astro': '<img src={Astro.props.src.src} />',
      'src/parts/Tip.astro': echo('Tip'),
      'src/content/posts/dot.png': PNG,
      'src/content/posts/a.md': post(
        'A',
        ':::tip[Mind]\nA {brace} and [a link](/b).\n:::\n\n> [!NOTE]\n> <Figure src="./dot.png" />\n\n```chart\nx\n```\n\n<Note />',
      ),
      'src/content/posts/plain.md': post('Plain', 'No {component}.'),
      'src/content/posts/same.mdx': post('Same', '<Note a={1}>\n  *Text* {/* gone */}\n</Note>'),
      'src/content/posts/frame.md': post('Frame', '<iframe src="/a" />\n\nAfter. {/* a note */}'),
      'src/content/posts/title.md': post('Title', ':::tip[a * b and 2*3 &amp;]\nText\n:::'),
      'src/content/posts/syntax.mdx': post(
        'Syntax',
        ':::tip[Mind]\nA\n:::\n\n> [!TIP]\n> B\n\n<Figure src="./dot.png" />',
      ),
      'src/content/posts/hand.mdx': post('Hand', `import Other from '@/components/Note.astro';\n\n<Other />`),
    },
  });
  const lines = async (...args) =>
    (await site.cli(...args)).stdout.trim().replaceAll('src/content/posts/', '').split('\n');
  expect((await lines('uses', 'src/components/Note.astro')).toSorted((a, b) => a.localeCompare(b))).toEqual([
    'a.md:10:3  alert',
    'a.md:13:1  chart fence',
    'a.md:17:1  <Note>',
    'hand.mdx:8:1  <Other>',
    'same.mdx:6:1  <Note>',
    'syntax.mdx:10:3  alert',
  ]);
  expect(JSON.parse((await site.cli('uses', 'Link', '--json')).stdout).uses).toEqual([
    {
      file: 'src/content/posts/a.md',
      line: 7,
      column: 15,
      name: 'Link',
      source: 'src/components/Link.astro',
      via: 'a element',
    },
  ]);
  const all = await site.cli('uses');
  expect(all.stdout).toMatch(
    /^6 +Note, Other +src\/components\/Note.astro\n[^]*^3 +Tip +src\/parts[^]*^0 +Dead /m,
  );
  expect(all.log).toContain('counts documents, not .astro files');
  expect(await site.cli('uses', 'Noet')).toMatchObject({
    code: 1,
    log: expect.stringContaining('No component is called Noet'),
  });

  // A partial that is renamed too, in a document that is renamed and in one that imports it by hand.
  site.write({
    'src/components/Shared.md': '<Dead />',
    'src/content/posts/with.md': post('With', '<Shared />'),
    'src/content/posts/own.mdx': post(
      'Own',
      `import Own from '@/components/Shared.md';\n\n<Own />\n\n~~~js\nimport Own from '@/components/Shared.md';\n~~~`,
    ),
  });
  await site.build();
  const ids = ['a', 'plain', 'same', 'with', 'own', 'frame', 'title', 'syntax'];
  const pageOf = ({ shape, props, styled, text }) => ({ shape, props, styled, text });
  const before = ids.map((id) => pageOf(site.page(`posts/${id}`)));
  expect(await site.cli('eject', '--to-mdx', '--write')).toMatchObject({
    code: 0,
    log: expect.stringContaining('partialHeadings  No import can stand for this option'),
  });
  expect(readdirSync(join(site.root, 'src/content/posts')).filter((name) => name.endsWith('.md'))).toEqual([
    'plain.md',
  ]);
  site.configure({ integrations: 'mdx()' });
  await site.build();
  expect(ids.map((id) => pageOf(site.page(`posts/${id}`)))).toEqual(before);
});

test.each(PROCESSORS.filter((name) => name === 'satteri' || isInstalled('remark-directive')))(
  "`eject --to-mdx` leaves the braces that the site's parser reads, on %s",
  async (processor) => {
    const text = ':::aside[A `b`]{icon="<"}\nText :mark{a=1}, [c]{d} and {e}.\n:::\n\n<Note />\n';
    const site = createSite({
      processor,
      options: '{ markdown: true }',
      ...(processor === 'satteri'
        ? { plugins: 'features: { directive: true }' }
        : { head: `import directive from 'remark-directive';`, plugins: 'remarkPlugins: [directive]' }),
      files: { ...components('src/components', 'Note'), 'src/pages/a.md': text },
    });
    expect(await site.cli('eject', '--to-mdx', '--write')).toMatchObject({ code: 0 });
    expect(site.read('src/pages/a.mdx')).toContain(text.replace(/\{[de]\}/g, '\\$&'));
  },
);

test('`eject` imports a file once for its tag and its directive, and names the other users of what it renames', async () => {
  const site = createSite({
    processor: PROCESSORS[0],
    options: `{ markdown: true, directives: { tip: './src/components/Note.astro' } }`,
    files: {
      ...components('src/components', 'Note'),
      'src/pages/both.mdx': ':::tip\na\n:::\n\n<Note />',
      'src/texts/about.md': '<Note />',
      'src/pages/about.astro': `---\nimport { Content } from '../texts/about.md';\n---\n<Content />`,
    },
  });
  const { log } = await site.cli('eject', '--to-mdx', '--write');
  expect(site.read('src/pages/both.mdx').match(/Note\.astro/g)).toHaveLength(1);
  expect(log).toContain('src/pages/about.astro');
});

test('a missing component fails `check` and the build, unless `unknownTags` says otherwise', async () => {
  const site = createSite({
    processor: PROCESSORS[0],
    options: '{ markdown: true }',
    files: { ...collection(), 'src/content/posts/a.md': post('A', '<PricingTable plan="pro" />') },
  });
  const message = 'Nothing supplies <PricingTable>';
  const failure = { code: 1, log: expect.stringContaining(message) };
  expect(await site.astro('build')).toMatchObject(failure);
  expect(await site.cli('check')).toMatchObject(failure);

  site.configure({ options: `{ markdown: true, unknownTags: 'warn' }` });
  expect(await site.build()).toContain(message);
  expect(await site.cli('check')).toMatchObject({ code: 0 });
  expect(await site.cli('check', '--strict')).toMatchObject({ code: 1 });
  site.configure({ options: `{ markdown: { strict: true }, unknownTags: 'warn' }` });
  expect(await site.astro('build')).toMatchObject(failure);
});

test('`init` says what it saw, passes on no log of a plugin, and leaves a read-only file', async () => {
  const imports = `import Note from '@/components/Note.astro';`;
  const site = createSite({
    processor: PROCESSORS.at(-1),
    integrations: 'mdx()',
    plugins: `remarkPlugins: [() => () => console.log('a plugin speaks')]`,
    dependencies: ['knip'],
    files: {
      ...components('src/components', 'Note'),
      'src/pages/dot.png': PNG,
      'src/pages/a.md': '<Note />\n\n:::tip\na\n:::\n\n> [!NOTE]\n> b',
      'src/pages/b.mdx': `${imports}\nimport dot from './dot.png';\nexport const components = { a: Note };\n\n<Note src={dot} />`,
      'src/pages/locked.mdx': `${imports}\n\n<Note />`,
    },
  });
  chmodSync(join(site.root, 'src/pages/locked.mdx'), 0o444);
  const { log, code } = await site.cli('init', '--write');
  for (const text of [
    'markdown: true',
    "directives: { 'tip'",
    'alerts:',
    'images: true',
    "elements: { a: 'Note' }",
    '/knip',
    'read-only',
  ]) {
    expect(log).toContain(text);
  }
  expect(log).not.toMatch(/a plugin speaks|(\d+) of \1 imports went/);
  expect([code, site.read('src/pages/locked.mdx')]).toEqual([1, `${imports}\n\n<Note />`]);
});

test.runIf(process.platform !== 'win32')('Ctrl-C leaves no copy of the config behind', async () => {
  const site = createSite({
    processor: PROCESSORS[0],
    integrations: 'mdx()',
    // `init` tries its edit on a copy, which alone has the call. That copy never finishes loading.
    head: `if (typeof autoImport === 'function') await new Promise((resolve) => setTimeout(resolve, 1e6));`,
    files: {
      ...components('src/components', 'Note'),
      'src/pages/a.mdx': `import Note from '@/components/Note.astro';\n\n<Note />`,
    },
  });
  const config = site.read('astro.config.mjs');
  const copies = () => readdirSync(site.root).filter((name) => name.startsWith('.astro.config.'));
  const { child, closed } = start(NODE, [binOf('astro-mdx-auto-import'), 'init', '--write'], {
    cwd: site.root,
  });
  onTestFinished(() => child.kill('SIGKILL'));
  await expect.poll(copies).toHaveLength(1);
  child.kill('SIGINT');
  expect([(await closed)[0], copies(), site.read('astro.config.mjs')]).toEqual([130, [], config]);
});
