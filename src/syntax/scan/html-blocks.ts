// The seven kinds of HTML block in CommonMark: https://spec.commonmark.org/0.31.2/#html-blocks

const BLOCK_NAMES =
  `address article aside base basefont blockquote body caption center col colgroup dd details dialog
  dir div dl dt fieldset figcaption figure footer form frame frameset h[1-6] head header hr html iframe legend li link
  main menu menuitem nav noframes ol optgroup option p param search section summary table tbody td tfoot th thead
  title tr track ul`.split(/\s+/);

const WITH_OWN_END: [start: RegExp, end: RegExp][] = [
  [/^<(?:pre|script|style|textarea)(?:[ \t>]|$)/i, /<\/(?:pre|script|style|textarea)>/i],
  [/^<!--/, /-->/],
  [/^<\?/, /\?>/],
  [/^<!\[CDATA\[/, /\]\]>/],
  [/^<![a-z]/i, />/],
];
const BLOCK_TAG = new RegExp(String.raw`^</?(?:${BLOCK_NAMES.join('|')})(?:[ \t>]|/>|$)`, 'i');
const ATTRIBUTE = String.raw`[ \t]+[a-z_:][\w.:-]*(?:[ \t]*=[ \t]*(?:[^ \t"'=<>\x60]+|'[^']*'|"[^"]*"))?`;
const LONE_TAG = new RegExp(
  String.raw`^<(?:[a-z][a-z\d-]*(?:${ATTRIBUTE})*[ \t]*/?|/[a-z][a-z\d-]*[ \t]*)>[ \t]*$`,
  'i',
);

/** If a line starts a block of HTML: what ends that block. */
export function htmlBlockEnd(line: string, interruptsParagraph: boolean): RegExp | 'blank line' | undefined {
  if (!line.startsWith('<')) return undefined;
  const end = WITH_OWN_END.find(([start]) => start.test(line))?.[1];
  if (end) return end;
  return BLOCK_TAG.test(line) || (!interruptsParagraph && LONE_TAG.test(line)) ? 'blank line' : undefined;
}

/** Code, bold text or a link, in the text between tags. */
const INLINE_MARKDOWN = /(?=[`*[])(?<=>[^<>]{0,500})(?:`|\*\*\S|\[[^[\]\n]+\]\()/;

/** Where a block of HTML has inline Markdown, which MDX would render and CommonMark does not. -1 if it has none. */
export function findMarkdownInHtml(html: string): number {
  const prose = html.replace(/<code\b[^<]*/g, ({ length }) => '>'.repeat(length));
  return prose.split(/<(?:!--|script|style|textarea|pre)/, 1)[0]!.search(INLINE_MARKDOWN);
}
