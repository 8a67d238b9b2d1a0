import { decodeHTML } from 'entities';

// Writes documents in the syntax that `.md` and MDX share. `⟦a¦b⟧` is `a` in the one and `b` in its twin, which has
// tags for the directives and imports its components by hand.

const INLINE = [
  'word',
  '*em*',
  '**b**',
  '[a](/b)',
  'é 저장',
  '`code`',
  '`<Key>` `<!--` `</code>` `-->`',
  '`<auto-import-component data-n="0">`',
  '\\<Key>',
  '<Key />',
  '<Key a="b > c">*d*</Key>',
  '<Key a={[1, "b", { c: null }]} d />',
  '<Key a="b\n   c" />',
  '<Key> </Key>',
  '[<Key>a</Key>](/b)',
  '<Key><div>a</div></Key>',
  '<Key><b slot="s">*a*</b>b</Key>',
  '<Key client:load />',
  '<Key set:text="a < b" />',
  '<Fragment set:html={"<b>\\"x\\"</b>"} />',
  '<Fragment>*a*</Fragment>',
  '<code><Key>a</Key></code>',
  '<span class="a">*b*</span>',
  '<span className="a" style={{ fontSize: "1em" }} />',
  '<img src="/a.png" width={3} />',
  '<i set:html="<u>a</u>" />',
  '<br />',
  '<a href={frontmatter.url} title={frontmatter.none}>*a*</a>',
  '<img src={frontmatter.url} />',
  '<span class:list={["a", { b: true, c: false }, [null, "d"]]} />',
  '<span style={{ color: null, top: 0, left: "", "--aB": "c" }} title={["a", "b"]} />',
  '<span data-a={{ b: 1 }} data-c={false} data-d={null} />',
  '![Press <Key>Esc</Key> ⟦:kbd[*a*]¦<Key>*a*</Key>⟧](/p.png)',
  '<Key a=⟦“Two words”¦"Two words"⟧ b=⟦‘it’s’¦"it’s"⟧ />',
  '<Key a={frontmatter.url} />',
  '{/* note <Key /> */}',
  '⟦:kbd[*a*]{b=c}¦<Key b="c">*a*</Key>⟧',
  '저장은⟦:kbd[S]¦<Key>S</Key>⟧를',
  '$a <Key /> b$',
  '$S = \\{x :kbd\\}$',
];

const FENCES = [
  '```yaml\na:\n  b: 1\n\n      c\n```',
  '```md\n<Box>\n  <!-- </code> -->\n:::tip\n```',
  '~~~\n\t```\n~~~',
];

const TAG_BLOCKS = [
  '<Box />',
  '<Box\n  a="b"\n  c\n/>',
  '<Box\n  a={`b\n    c\n\n  d`}\n/>',
  '<Box>a</Box>',
  '<Box /> <Box /> {/* note */}',
  '<Box set:html="<p>a</p>" />',
  '<Box client:visible>\n<b slot="s">T</b>\n\nText\n</Box>',
  '<Box>\n<a href="/">a</a>\n</Box>',
  '<Box>\n<tr><td>a</td></tr>\n</Box>',
  '<Box>\n  <Fragment slot="a">\n    *b*\n  </Fragment>\n  <Box slot="c" />\n</Box>',
  '⟦::tip[a]{b=c}¦<Box b="c">a</Box>⟧',
];

const OTHER_BLOCKS = [
  '***',
  '{/* note */}',
  '{/*\n\n<Box />\n\n- note\n*/}',
  '<iframe src="/a" />',
  '<iframe src={frontmatter.url} />',
  '<video src="/a" controls />',
  '<video\n  src="/a"\n  controls\n></video>',
  '<script src="/a.js" />',
  '<style>{`a > b { content: "*c*" }`}</style>',
  '<div style={{ color: "red" }} hidden={false} />',
  '<div>a <Key>b</Key>, c</div>',
  '<pre>a  <Key>b</Key> c</pre>',
  '<table><tbody><Box /></tbody></table>',
  '$$\n<Box />\n$$',
];

function indent(text, first, rest = first) {
  return first + text.replace(/\n(?=[^\n])/g, `\n${rest}`).replace(/\n(?=\n)/g, `\n${rest.trimEnd()}`);
}

/** `isInTag` says that each block may have an indent of its own. */
function blocks(random, depth, isInTag = false) {
  const { pick, some } = random;
  const words = (from) => `w ${some(3, () => pick(from)).join(' ')}`;
  const line = () => words(INLINE);
  const oneLine = () => words(INLINE.filter((text) => !text.includes('\n')));
  const inner = (isTag) => blocks(random, depth - 1, isTag);
  const gap = () => pick(['\n', '\n\n']);
  const children = () => indent(inner(true), pick(['', '  ', '    ', '        ']));
  const tag = () => `<Box${pick(['', ' a="b"', ' client:idle'])}>${gap()}${children()}\n\n</Box>`;
  const colons = ':'.repeat(depth + 2);
  const slot = () => pick(['', '', '<b slot="label">L</b>\n\n']);

  // CommonMark takes other text for code if it is indented four more than the first child.
  const anyIndent = [() => pick(FENCES), () => pick(TAG_BLOCKS), ...(depth > 0 ? [tag, tag] : [])];
  const holders = [
    () => indent(inner(), '> '),
    () => `${some(2, () => indent(`${line()}\n\n${inner()}`, '- ', '  ')).join('\n')}\n\nw`,
    () => `${indent(`${line()}\n\n${inner()}`, '1. ', pick(['   ', '    ']))}\n\nw`,
    () => `- a\n  - ${oneLine()}\n    - c\n- d\n\nw`,
    () => `<div>\n${indent(tag(), pick(['', '  ', '    ']))}\n</div>`,
    () => `<details>\n\n${inner()}\n\n</details>`,
    () => `⟦${colons}tip[A]¦<Box title="A">⟧${gap()}${slot()}${inner()}\n\n⟦${colons}¦</Box>⟧`,
  ];
  const others = [
    line,
    () => `${line()}\n${line()}`,
    // MDX makes a heading's id of its comments too, and of none of its `set:` values.
    () => `## ${words(INLINE.filter((text) => !/\n|\/\*|set:/.test(text)))}`,
    () => `| a | b |\n| - | - |\n| ${oneLine()} | ${oneLine()} |`,
    () => pick(OTHER_BLOCKS),
    ...(depth > 0 ? holders : []),
  ];
  return some(3, () => {
    const make = pick([...anyIndent, ...others]);
    const pad = isInTag ? pick(['', '', ' ', '  ', ...(anyIndent.includes(make) ? ['      '] : [])]) : '';
    const text = make();
    // A text after a list would join its last item if it were indented, so a list is never indented by itself.
    return /^(?:-|1\.) |^<details/.test(text) ? text : indent(text, pad);
  }).join('\n\n');
}

/** Gives a `.md` text and its twin. */
export function randomTwins(random) {
  const text = blocks(random, 3);
  const imports = ['Box', 'Key'].map((name) => `import ${name} from './${name}.astro';\n`).join('');
  const spell = (which) => text.replace(/⟦(.*?)¦(.*?)⟧/g, which);
  return { md: spell('$1'), mdx: `${imports}\n${spell('$2')}` };
}

const BLOCK = /^<\/?(?:p|div|h\d|[uo]l|li|blockquote|pre|hr|details|table|t(?:head|body|r|d|h))\b/;
/** These may stand in a line of text too, so a space beside them counts. */
const MAYBE_BLOCK = /^<\/?(?:Box|Fragment|iframe|video|script|style)\b/;

/**
 * A page as a list of its tags and texts. Only what no browser can see is evened out: how a character or an empty
 * attribute is spelt, and outside `<pre>`, the length of white space and white space between blocks.
 */
export function pageParts(html) {
  const parts = html.replaceAll('\r\n', '\n').split(/(<\/?[a-z](?:"[^"]*"|[^">])*>)/i);
  let inPre = 0;
  return parts
    .map((part, index) => {
      if (index % 2 === 1) {
        if (/^<\/?pre\b/.test(part)) inPre += part[1] === '/' ? -1 : 1;
        return /^<\/?[A-Z]/.test(part) ? part : decodeHTML(part.replace(/ ?\/>$/, '>').replace(/=""/g, ''));
      }
      let text = decodeHTML(part);
      if (inPre > 0) return text;
      const trims = (tag, space) =>
        !tag || BLOCK.test(tag) || (MAYBE_BLOCK.test(tag) && space.includes('\n'));
      text = text.replace(/^[ \t\n]+/, (space) => (trims(parts[index - 1], space) ? '' : space));
      text = text.replace(/[ \t\n]+$/, (space) => (trims(parts[index + 1], space) ? '' : space));
      return text.replace(/[ \t\n]+/g, ' ');
    })
    .filter(Boolean);
}
