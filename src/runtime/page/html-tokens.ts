import { BOOLEAN_ATTRIBUTE } from '../../shared/html.ts';

// Reads the HTML that a processor has written. What it does not change must stay byte for byte, so there is no tree.

/** A comment, or a tag with its slash, its name and its attributes. */
const COMMENTS_AND_TAGS =
  /<!--(?:-?>|[^]*?(?:-->|$))|<(\/?)([a-z][^\s/<>]*)((?:"[^"]*"|'[^']*'|[^"'<>])*)>/gi;

/** With its name, and its value in double quotes, in single quotes or bare. */
export const ATTRIBUTE = /\s*([^\s"'=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?/g;

const RAW_TEXT = /^(?:script|style|textarea)$/;

const REFERENCES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** The comments and tags of some HTML. What looks like one inside a `<script>` or the like is none. */
export function* tokensOf(html: string): Generator<RegExpExecArray> {
  const tokens = new RegExp(COMMENTS_AND_TAGS);
  for (let token; (token = tokens.exec(html));) {
    const [, slash, name] = token;
    if (name && !slash && RAW_TEXT.test(name)) {
      tokens.lastIndex = Math.max(tokens.lastIndex, html.indexOf(`</${name}`, token.index));
    }
    yield token;
  }
}

export function readAttributes(text: string): Record<string, string | true> {
  const entries = Array.from(text.matchAll(ATTRIBUTE), ([, key, ...values]) => {
    const value = decodeReferences(values.find((written) => written !== undefined) ?? '');
    return [key!, value === '' && BOOLEAN_ATTRIBUTE.test(key!) ? true : value] as const;
  });
  return Object.fromEntries(entries);
}

/** The processors write no other references than these. */
export function decodeReferences(value: string): string {
  return value.replace(
    /&(?:#(x[\da-f]{1,5}|\d{1,6})|(amp|lt|gt|quot|apos));/gi,
    (reference, code: string | undefined, name: string) =>
      code ? String.fromCodePoint(Number(`0${code}`)) : (REFERENCES[name] ?? reference),
  );
}
