import { expect, test } from 'vitest';
import { exportAs } from '../../support/files.js';
import { hasAstro } from '../../support/host.js';
import { incrementalSite, POSTS } from '../../support/incremental.js';

test.runIf(hasAstro('7.5.3'))(
  'a warm incremental build follows each change to what a name means',
  async () => {
    const site = incrementalSite({});
    const shown = async () => {
      await site.build();
      return [...new Set(POSTS.map((id) => site.page(`posts/${id}`).rendered.join()))];
    };
    expect(await shown()).toEqual(['First']);
    expect(await site.build()).toMatch(/p7.*\((?:cached|restored)\)/);

    site.write({ 'src/ui/index.ts': exportAs('Note', './Other.astro') });
    expect(await shown()).toEqual(['Other']);
    site.configure({
      options: `{ imports: [{ './src/ui/Listed.astro': [['default', 'Note']] }], directives: { tip: 'Note' } }`,
    });
    expect(await shown()).toEqual(['Listed,Listed']);
    site.write({ 'src/content/_autoimports.ts': exportAs('Note', '../ui/Near.astro') });
    expect(await shown()).toEqual(['Near,Near']);
  },
);
