import { Session } from 'node:inspector/promises';
import { expect, test } from 'vitest';
import { repetitiveShapes, shape } from '../../support/repetitive-texts.js';

// A step is a block of JavaScript that runs, as V8 counts them, or ten characters that a search passes over.

const inspector = new Session();
inspector.connect();
await inspector.post('Profiler.enable');
await inspector.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
// V8 counts only in code that it compiles from here on.
const { scan } = await import('../../../src/syntax/scan/scan.ts');

const rule = { props: {}, isElement: false };
const CLAIMS = {
  tags: new Map([['Key', 'strict']]),
  syntax: new Map(['directive:kbd', 'directive:tip', 'alert:*'].map((key) => [key, rule])),
};

function countSearches(run) {
  // oxlint-disable-next-line unbound-method -- both are called with their own `this`
  const [exec, indexOf] = [RegExp.prototype.exec, String.prototype.indexOf];
  let passed = 0;
  // oxlint-disable-next-line no-extend-native
  RegExp.prototype.exec = function (text) {
    const from = this.global || this.sticky ? this.lastIndex : 0;
    const match = exec.call(this, text);
    const isAnchored = this.sticky || this.source[0] === '^';
    passed += (match ? match.index + match[0].length : isAnchored ? from : text.length) - from;
    return match;
  };
  // oxlint-disable-next-line no-extend-native
  String.prototype.indexOf = function (wanted, from = 0) {
    const index = indexOf.call(this, wanted, from);
    passed += (index === -1 ? this.length : index) - from;
    return index;
  };
  try {
    run();
  } finally {
    Object.assign(RegExp.prototype, { exec });
    Object.assign(String.prototype, { indexOf });
  }
  return passed / 10;
}

async function stepsOf(text) {
  const searched = countSearches(() => ['md', 'mdx'].map((format) => scan(text, 0, format, CLAIMS)));
  const { result } = await inspector.post('Profiler.takePreciseCoverage');
  const ours = result.filter(({ url }) => /\/src\/|\/acorn\//.test(url));
  const blocks = ours.flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges));
  return searched + blocks.reduce((sum, { count }) => sum + count, 0);
}

const KNOWN = [
  ['<Key', ' a={'],
  ['', '<Key a={'],
  ['', ':kbd{a={'],
  ['', '<Key a="\n'],
  ['', '{/*'],
  ['', '<Key a={['],
  ['', ' ', '', '</Key>'],
];

test('four times the text takes about four times the steps, whatever its shape', async () => {
  const shapes = [
    ...KNOWN.map((parts) => shape(...parts)),
    ...repetitiveShapes(Number(process.env.SEED ?? 36), Number(process.env.ROUNDS ?? 120)),
  ];
  expect(await stepsOf('word '.repeat(1000))).toBeGreaterThan(500);
  const steep = [];
  for (const make of shapes) {
    const [short, long] = [await stepsOf(make(3000)), await stepsOf(make(12_000))];
    if (long > 6 * short) steep.push([make.parts, short, long]);
  }
  expect(steep).toEqual([]);
});

test('a text that is all data is read to its end', () => {
  const row = '    { name: "Row", values: [1, 2, 3], note: `a {b}` },\n';
  const tag = `<Key\n  rows={[\n${row.repeat(40)}  ]}\n  b={{ c: 1 }}\n/>\n\n<Key a={1} b={2} c={[3]} />\n\n`;
  const { pieces, diagnostics } = scan(tag.repeat(200), 0, 'md', CLAIMS);
  expect([pieces.length, diagnostics]).toEqual([400, []]);
});
