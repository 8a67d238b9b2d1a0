// Makes Markdown documents at random, for the differential tests of the syntax.

/** A small seeded generator (mulberry32). */
export function createRandom(seed) {
  let state = seed;
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const pick = (items) => items[Math.floor(next() * items.length)];
  const some = (most, make) => Array.from({ length: 1 + Math.floor(next() * most) }, make);
  return { pick, some };
}

const PROSE = ['word', '*em*', '**b**', '[a](/b)', 'é', 'a. b', '`code`', '``a ` b``'];
const FENCES = ['```js\n * ```\n```', '```md\n> ```\n```', '~~~\n```\n~~~', '````\n```\n````'];

function indent(text, first, rest) {
  return first + text.replaceAll('\n', `\n${rest}`).replace(/ +$/gm, '');
}

/** `kinds` has the `inline` snippets, the `blocks` that hold nothing, and `wrap(body, depth)` for one that does. */
export function randomDocument(random, kinds, depth = 3) {
  const { pick, some } = random;
  const line = () => `w ${some(4, () => pick([...PROSE, ...kinds.inline])).join(' ')}`;
  const inner = () => randomDocument(random, kinds, depth - 1);
  const leaves = [
    line,
    () => `${line()}\n${line()}`,
    () => `## ${line()}`,
    () => pick(FENCES),
    () => pick(kinds.blocks),
  ];
  const holders = [
    () => indent(inner(), '> ', '> '),
    () => some(2, () => indent(`${line()}\n\n${inner()}`, '- ', '  ')).join('\n'),
    () => indent(`${line()}\n\n${inner()}`, '1. ', pick(['   ', '    '])),
    () => indent(`${line()}\n\n${inner()}`, pick(['- ', '-   ']), '    '),
    () => `| a | b |\n| - | - |\n| ${line()} | ${line()} |`,
    () => kinds.wrap(inner(), depth),
    () => kinds.wrap(inner(), depth),
  ];
  return some(3, () => pick(depth > 0 ? [...leaves, ...holders] : leaves)()).join('\n\n');
}

/** The same document as one editor or another would save it. */
export function asSaved({ pick }, text) {
  const withTabs = text.replace(/^(?: {4})+(?! *[*] `)/gm, ({ length }) => '\t'.repeat(length / 4));
  return pick([text, withTabs]).replaceAll('\n', pick(['\n', '\r\n']));
}

const SCRAPS = [
  ...':::tip ::::tip ::tip :kbd ::: :: :::other [ ] { } a=b " ` ``` ~~~ <Box> </Box> <Box/> <Box > < /> <div> </div> <pre> </pre>'.split(
    ' ',
  ),
  ...'<!-- --> [!note] - 1. # | \\ * _ ( ) word &amp; slot="a" <b </b> = [^a]: [a]: http://a.example'.split(
    ' ',
  ),
  '\n',
  '\n',
  '\n',
  '\n\n',
  '\n\n',
  '\r\n',
  ' ',
  ' ',
  ' ',
  '    ',
  '\t',
  '\n> ',
  '\n- ',
  '\n  ',
];

/** Scraps of syntax in any order. */
export function randomSoup({ pick, some }) {
  return some(25, () => pick(SCRAPS)).join('');
}
