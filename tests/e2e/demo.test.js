import { expect, test } from 'vitest';
import { copyDemo } from '../support/demo.js';
import { hasAstro, PROCESSORS } from '../support/host.js';
import { createSite, ourMessages } from '../support/site.js';

test.runIf(hasAstro('7')).each(PROCESSORS)(
  'the demo builds and each command works there, on %s',
  async (processor) => {
    const site = createSite({ processor, dependencies: ['@lucide/astro', '@astrojs/preact'] });
    copyDemo(site.root, processor);
    expect(ourMessages(await site.build())).toEqual([]);
    expect(site.page('notes/orbit').html).toMatch(/<article>.*<figure.*<kbd.*<astro-island/s);
    const note = 'src/content/notes/orbit.md';
    for (const { args, output } of [
      { args: ['check', '--strict'], output: '0 faults, 0 warnings' },
      { args: ['list', note], output: 'used' },
      { args: ['list', '--props'], output: '## Callout' },
      { args: ['uses', 'Figure'], output: `${note}:` },
      { args: ['eject', '--to-mdx', note], output: '+import Figure' },
      { args: ['eject', '--write', 'src/pages/index.mdx'], output: 'Changed 1 of 1' },
      { args: ['init'], output: '-import' },
      { args: ['prune', '--write'], output: 'Changed 1 of' },
    ]) {
      expect(await site.cli(...args), args.join(' ')).toMatchObject({
        code: 0,
        log: expect.stringContaining(output),
      });
    }
  },
);
