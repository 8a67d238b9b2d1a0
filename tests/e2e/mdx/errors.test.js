import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { barrel, components, COUNTER, layout, withLayout } from '../../support/files.js';
import { PROCESSORS } from '../../support/host.js';
import { createSite, ourMessages } from '../../support/site.js';

async function failure(site) {
  const { code, log } = await createSite({ processor: PROCESSORS[0], ...site }).astro('build');
  expect(code).toBe(1);
  return log;
}

test('a wrong option stops at start-up, with its path and the nearest spelling', async () => {
  const log = await failure({ options: `{ imports: [{ './src/ui': { prefx: 'A' } }] }` });
  expect(log).toMatch(
    /imports\[0\]\['\.\/src\/ui'\]\.prefx +There is no option 'prefx'\..*Did you mean 'prefix'\?/s,
  );
  expect(log).not.toContain('Building');
});

test('listed files and exports that are missing stop the build, used or not', async () => {
  const log = await failure({
    options: `{ imports: ['@/ui/card.astro', { './src/ui': ['Crad'] }], sets: [{ layout: './src/Mian.astro' }] }`,
    files: {
      ...components('src/ui', 'Card'),
      'src/ui/index.ts': barrel('Card'),
      'src/Main.astro': layout(),
      'src/pages/index.astro': 'Hi',
    },
  });
  expect(log).toMatch(/imports\[0\] +Cannot find '@\/ui\/card\.astro'.*Did you mean '@\/ui\/Card\.astro'\?/s);
  expect(log).toMatch(/src\/ui\/index\.ts has no export 'Crad'\.\s+Hint: Did you mean 'Card'\?/);
  expect(log).toMatch(/sets\[0\]\.layout +Cannot find.*Did you mean '\.\/src\/Main\.astro'\?/s);
});

test('an empty glob and a missing MDX integration cost one warning each', async () => {
  const site = createSite({
    processor: PROCESSORS[0],
    integrations: 'auto',
    options: `{ imports: ['./src/none/*.astro'] }`,
    files: { 'src/pages/index.astro': 'Hi' },
  });
  expect(ourMessages(await site.build())).toEqual([
    expect.stringContaining('astro add mdx'),
    expect.stringMatching(/imports\[0\] +'\.\/src\/none\/\*\.astro' matches no component file/),
  ]);
});

describe.each(PROCESSORS)('in a document, on %s', (processor) => {
  test('an unknown tag warns once, and may still arrive as a prop', async () => {
    const site = createSite({
      processor,
      files: {
        'src/parts/a.mdx': '---\ntitle: A\n---\n\n<Given /> <Given />',
        ...components('src/parts', 'Prop'),
        'src/pages/index.astro': `---\nimport A from '../parts/a.mdx';\nimport Prop from '../parts/Prop.astro';\n---\n<A components={{ Given: Prop }} />`,
      },
    });
    const log = await site.build();
    expect(ourMessages(log)).toEqual([
      expect.stringMatching(/src\/parts\/a\.mdx:5:1 +Nothing supplies <Given>\./),
    ]);
    expect(log).toMatch(/Create src\/components\/Given\.astro.*`provided`/);
    expect(site.page('').rendered).toEqual(['Prop', 'Prop']);

    site.write({ 'src/pages/index.mdx': '<Given />' });
    rmSync(join(site.root, 'src/pages/index.astro'));
    const failed = await site.astro('build');
    expect(failed).toMatchObject({
      code: 1,
      log: expect.stringMatching(/AstroUserError.*index\.mdx:1:1 +Nothing supplies <Given>/),
    });
    expect(failed.log).not.toContain('Expected component');
  });

  test('each fault has its position on disk and its cure', async () => {
    const log = await failure({
      processor,
      integrations: 'auto, preact(), mdx()',
      options: `{ unknownTags: 'error', sets: [{ layout: 'Blog', imports: ['./src/blog/*'] }] }`,
      files: {
        ...components('src/components', 'Callout Card'),
        ...components('src/components/old', 'Card'),
        ...components('src/blog', 'Byline'),
        'src/components/counter.tsx': COUNTER,
        'src/pages/documents/a.mdx':
          '---\r\ntitle: Ä\r\n---\r\n\r\n<Card />\r\n\r\n😀 <Calout />\r\n\r\n{[1].map(() =>\r\n  <Byline />)}\r\n',
      },
    });
    expect(log).toMatch(
      /a\.mdx:5:1 +'Card' is ambiguous: it could be src\/components\/Card\.astro or src\/components\/old\/Card\.astro/,
    );
    expect(log).toMatch(
      /src\/pages\/documents\/a\.mdx:7:4 +Nothing supplies <Calout>\.\s+Hint: Did you mean <Callout> \(src\/components\/Callout\.astro\)\?/,
    );
    expect(log).toMatch(
      /a\.mdx:10:3 +Nothing supplies <Byline>\.\s+Hint: sets\[0\] has <Byline>, but applies only where the layout is Blog/,
    );
    expect(log).not.toContain('Browser APIs');
  });

  test('a layout export that does not parse is named with its line', async () => {
    const log = await failure({
      processor,
      files: {
        'src/layouts/Main.astro': layout('const a = 1;\nexport const components = { A B };'),
        'src/pages/index.mdx': withLayout('../layouts/Main.astro', 'Text'),
      },
    });
    expect(log).toMatch(/src\/layouts\/Main\.astro:3:31 +This file does not parse/);
  });
});
