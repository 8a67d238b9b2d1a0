import { expect, test } from 'vitest';
import { restyle, styleOf } from '../../../src/cli/rewrite/code-style.ts';

const NAMES = 'Alpha Bravo Charlie Delta Echo Foxtrot Golf Hotel India'.split(' ');
const LONG = `import { ${NAMES.join(', ')} } from "some-package";`;

test.each([
  [`import a from 'a'`, 'import A from "./A.astro";', `import A from './A.astro'`],
  [`import a from "a";`, 'import A from "./A.astro";', 'import A from "./A.astro";'],
  [`import a from 'a';`, `import A from "./it's.astro";`, `import A from "./it's.astro";`],
  [
    `import a from "a";\n\tb`,
    LONG,
    `import {\n${NAMES.map((name) => `\t${name},\n`).join('')}} from "some-package";`,
  ],
  [LONG, LONG, LONG],
])('beside %j, %j is written in the same style', (sample, code, expected) => {
  expect(restyle(code, styleOf(sample))).toBe(expected);
});
