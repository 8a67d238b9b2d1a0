import { experimental_AstroContainer as AstroContainer } from 'astro/container';
import { repetitiveShapes, shape } from '../tests/support/repetitive-texts.js';
import { createStrings } from '../tests/support/strings.js';

// What the costliest texts that we know of cost `<Markdown>`, in this process and with Shiki.

const LANGUAGES = 'js ts cpp css html json md python rust bash sql yaml go java php ruby'.split(' ');
const KNOWN = [
  ['<Key', ' a={'],
  ['http://a.b/', '.', 'a'],
  ['', '![', 'a', '](b)'],
  ['', '[', 'a', '](b)'],
  ['', '*', 'a', '*'],
  ['', 'word '],
  ['', '*a* '],
  ['', '*a*\n\n'],
  ['', '[a]'],
  ['', ']'],
  ['', '- a\n'],
  ['', '> a\n\n'],
  ['', '# a\n'],
  ['', 'a\n'],
  ['', `${'> '.repeat(80)}a\n\n`],
  ['', '<Key/>'],
  ['', '<Key>a</Key>\n\n'],
  ['', '[^a] ', '\n\n[^a]: b'],
  ['|a|b|\n|-|-|\n', '|a|b|\n'],
  [`${'|a'.repeat(100)}\n${'|-'.repeat(100)}\n`, 'a\n'],
  ['```js\n', 'a(1);\n'],
  ['```js\n', `${'(['.repeat(240)}\n`],
  ['```cpp\n', `${'a<b<c(d) '.repeat(50)}\n`],
  ['', LANGUAGES.map((lang) => `\`\`\`${lang}\na(1)\n\`\`\`\n`).join('')],
].map((parts) => shape(...parts));

const rule = { props: {}, isElement: false };
const COMPONENTS = {
  table: { components: {}, elements: {}, pictures: {}, order: [], allowances: {} },
  modules: [],
  tags: ['Key'],
  syntax: ['directive:kbd', 'directive:tip', 'alert:*'].map((key) => ({ key, rule })),
  elements: {},
};
const SETTINGS = {
  syntaxHighlight: 'shiki',
  shikiConfig: { theme: 'github-dark', langs: [], themes: {}, langAlias: {}, transformers: [] },
};

export async function* hostileStrings({ processor }) {
  const container = await AstroContainer.create();
  const { Markdown, renderMarkdown } = createStrings(processor, COMPONENTS, SETTINGS);
  const cost = async (content) => {
    const began = performance.now();
    await container.renderToString(Markdown, { props: { content } });
    return (performance.now() - began) / 1000;
  };
  const { warn, error } = console;
  console.warn = console.error = () => {};
  // A server loads each language once.
  for (const lang of LANGUAGES) await cost(`\`\`\`${lang}\na<b<c(d) \n\`\`\``);

  const [short, long] = [[], []];
  for (const make of [...KNOWN, ...repetitiveShapes(36, Number(process.env.SHAPES ?? 100))]) {
    short.push({ make, seconds: await cost(make(10_000)) });
  }
  // The longest of each shape that the limits let through, to a fifth.
  const costliest = short.toSorted((a, b) => b.seconds - a.seconds).slice(0, 10);
  for (const make of new Set([...KNOWN, ...costliest.map((item) => item.make)])) {
    for (let length = 1_000_000; length > 10_000; length *= 0.8) {
      const began = performance.now();
      const rendered = await renderMarkdown(make(length)).catch(() => undefined);
      if (rendered) await container.renderToString(rendered.Content);
      long.push({ make, length, seconds: (performance.now() - began) / 1000 });
      if (rendered) break;
    }
  }
  Object.assign(console, { warn, error });

  for (const [what, results, target] of [
    ['10,000 characters', short, processor === 'satteri' ? 0.25 : 1],
    ['within the limits', long, 3],
  ]) {
    for (const { make, seconds } of results.toSorted((a, b) => b.seconds - a.seconds).slice(0, 5)) {
      yield {
        text: `${String(what)}, ${JSON.stringify(make.parts).slice(0, 50)}: ${seconds.toFixed(2)} s`,
        value: seconds,
        target,
      };
    }
  }
}
