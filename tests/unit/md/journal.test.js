import { rmSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { Journal } from '../../../src/md/loaders/journal.ts';
import { originOf } from '../../../src/md/origins.ts';
import { Session } from '../../../src/plan/session.ts';
import { openCatalog } from '../../support/catalog.js';
import { components, exportAs, layout, withLayout, writeFiles } from '../../support/files.js';

const OPTIONS = { markdown: true, imports: ['./src/components/*.astro', { './src/ui.ts': '*' }] };
const FILES = {
  ...components('src/components', 'Box'),
  ...components('src/other', 'Late'),
  'src/ui.ts': 'export {};',
  'src/Post.astro': layout(),
  'src/posts/a.md': withLayout('../Post.astro', '<Box /> <Late /> <a>'),
};
const LOOKUPS = { tags: ['Box', 'Late'], hasSyntax: false, typed: ['a'] };
const LATE = `import Late from './other/Late.astro';`;

/** Records one render, makes a change, and says whether the next start would clear the store. */
async function clearsAfter(change, options = OPTIONS) {
  const { root, session } = openCatalog(FILES, OPTIONS);
  const first = new Journal(`${root}/.cache`, root, session.config);
  await first.record(session.catalog, originOf(session.catalog, `${root}/src/posts/a.md`), LOOKUPS);
  await setImmediate();
  if (typeof change === 'function') change(root);
  else writeFiles(root, change);
  const later = new Session(session.site, session.catalog.graph.host);
  later.addCall(options);
  const second = new Journal(`${root}/.cache`, root, later.config);
  return (await second.takeStale(later.catalog)).length > 0 || second.epoch !== first.epoch;
}

describe("Astro's content store", () => {
  test.each([
    ['a component that an entry mentions comes', components('src/components', 'Late')],
    ['one goes', (root) => rmSync(`${root}/src/components/Box.astro`)],
    ['a barrel gains the name', { 'src/ui.ts': exportAs('Late', './other/Late.astro') }],
    ['a layout does', { 'src/Post.astro': layout(`${LATE}\nexport const components = { Late };`) }],
    ['a directory file does', { 'src/_autoimports.ts': `${LATE}\nexport default { Late };` }],
    [
      'an element that the author typed gets a component',
      { 'src/_autoimports.ts': `${LATE}\nexport default { a: Late };` },
    ],
    ['a page starts to pass one', { 'src/pages/a.astro': `${layout()}<Content components={{ a: Link }} />` }],
    ['the journal is lost', (root) => rmSync(`${root}/.cache`, { recursive: true })],
    ['the journal is cut short', { '.cache/auto-import-journal.jsonl': '{"epoch":' }],
  ])('is cleared when %s', async (_, change) => expect(await clearsAfter(change)).toBe(true));

  test.each([{ directives: { tip: 'Box' } }, { provided: ['Late'] }, { markdown: { loaders: true } }])(
    'is cleared for the option %j',
    async (more) => expect(await clearsAfter({}, { ...OPTIONS, ...more })).toBe(true),
  );

  test.each([
    ['nothing has changed', {}],
    ['a component that no entry mentions comes', components('src/components', 'Other')],
    [
      'a name comes to mean another file',
      { 'src/_autoimports.ts': `${LATE}\nexport default { Box: Late };` },
    ],
    [
      'the entry that mentioned a new component has changed too',
      { ...components('src/components', 'Late'), 'src/posts/a.md': 'Plain' },
    ],
  ])('is kept when %s', async (_, change) => expect(await clearsAfter(change)).toBe(false));
});
