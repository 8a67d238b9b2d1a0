import { createRandom } from './documents.js';

// Texts that repeat a few marks over and over, which is what makes a parser slow.

const MARKS = [
  ...`<Key </Key> <Key> <Key/> <b> </b> <a <X <div> <script> <code> <!-- --> a={ a=" a=' a= {... { } {/* */ /* \` \`\` \`\`\` ~~~ " ' [ ] ![ ]( ) ( [^ ]: [!a]
  :kbd :kbd[ :kbd{ ::tip :::tip ::: : * ** _ ~ ~~ < > /> \\ | |- - . .. www. http://a.b a@b.c @ & &# # = , $ a 1. slot="a" \${ =>`.split(
    /\s+/,
  ),
  ' ',
  ' ',
  ' ',
  '\n',
  '\n',
  '\n\n',
  '\t',
  '> ',
  '- ',
  '\n  ',
];

/** Gives functions from a length to a text of that length. */
export function repetitiveShapes(seed, amount) {
  const { pick, some } = createRandom(seed);
  const marks = (most) => some(most, () => pick(MARKS)).join('');
  return Array.from({ length: amount }, () => {
    const [start, unit, middle, other] = [
      pick(['', marks(2)]),
      marks(4),
      pick(['', marks(1)]),
      pick(['', '', marks(2)]),
    ];
    return shape(start, unit, middle, other);
  });
}

/** `unit` is repeated after `start`, and `other` as often after `middle`. */
export function shape(start, unit, middle = '', other = '') {
  const make = (length) => {
    const count = Math.floor((length - start.length - middle.length) / (unit + other).length);
    return start + unit.repeat(count) + middle + other.repeat(count);
  };
  return Object.assign(make, { parts: [start, unit, middle, other] });
}
