import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { succeed } from '../support/processes.js';
import {
  harmfulTexts,
  hostileTexts,
  inComponents,
  JSX_BUTTON,
  OTHER_FRAMEWORKS,
  TEXTS_PAGE,
} from '../support/strangers.js';
import { thirdPartySite } from '../support/third-party.js';

test('no string does harm through a component of React, Solid, Vue or Svelte', async () => {
  const { root, write, astro } = await thirdPartySite();
  const honest =
    '<Button title="one" /> <Badge title="two" tag="em" /> <Icon title="three" icon="b" /> <Panel title="four" tag="aside" />';
  const texts = [honest, ...hostileTexts(['Button', 'Badge', 'Icon', 'Panel'], 300)];
  write(
    `import react from '@astrojs/react';
    import solid from '@astrojs/solid-js';
    import svelte from '@astrojs/svelte';
    import vue from '@astrojs/vue';
    export default { integrations: [react({ include: '**/react/*' }), solid({ include: '**/solid/*' }), svelte(), vue(),
      autoImport({ directives: { mark: 'mark' }, markdown: { loaders: true, islands: { Icon: 'client:load' } } })] };`,
    {
      ...inComponents({ ...OTHER_FRAMEWORKS, 'react/Button.jsx': JSX_BUTTON }),
      'src/texts.json': JSON.stringify(texts),
      'src/pages/index.astro': TEXTS_PAGE,
    },
  );
  await succeed(astro, ['build'], { cwd: root });
  const html = readFileSync(join(root, 'dist/index.html'), 'utf8');
  expect(html.split('<hr id="next">')[1]).toMatch(/<button>one.*<em.*two.*<b>.*three.*<aside>.*four/s);
  expect(harmfulTexts(texts, html)).toEqual([]);
});
