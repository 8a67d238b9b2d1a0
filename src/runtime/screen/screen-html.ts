import {
  harmlessAttributes,
  isHarmlessAttribute,
  isHarmlessUrl,
  isTypableElement,
  isUrlAttribute,
} from '../../shared/harmless-html.ts';
import { escapeHtml, VOID_ELEMENT } from '../../shared/html.ts';
import { LIMITS } from '../../shared/limits.ts';
import { printStartTag } from '../../syntax/html-element.ts';
import { ATTRIBUTE, decodeReferences, readAttributes, tokensOf } from '../page/html-tokens.ts';
import { CLOSE_MARKER, TYPED } from '../page/markers.ts';

/** A whole tag on its own terms. Unlike a browser's, this pattern cannot run on past the next `<`. */
const TYPED_TAG = /<!--[^]*?(?:-->|$)|<(\/?)([a-z][a-z\d]*)((?:\s(?:"[^"<]*"|'[^'<]*'|[^"'<>])*)?)\/?>|[<>]/g;

/** Takes a piece of HTML that a stranger typed. A harmless tag is written anew, a comment goes, and all else is text. */
export function screenTypedHtml(html: string): string {
  return html.replace(TYPED_TAG, (written, slash?: string, name?: string, attributes = '') => {
    if (written.startsWith('<!--') && written.endsWith('-->')) return '';
    if (!name || !isTypableElement(name)) return escapeHtml(written);
    if (slash) return `</${name}>`;
    const given = Object.entries(readAttributes(String(attributes))).map(
      ([key, value]): [string, unknown] => [key.toLowerCase(), value],
    );
    return `${printStartTag(name, harmlessAttributes(given))} ${TYPED}="">`;
  });
}

/** What must be right around an element. Anywhere else, a browser would end elements of the page to make room for it. */
const PARENTS: [child: RegExp, parent: RegExp][] = [
  [/^li$/, /^[ou]l$/],
  [/^d[dt]$/, /^dl$/],
  [/^t[dh]$/, /^tr$/],
  [/^tr$/, /^t(?:able|head|body|foot)$/],
  [/^(?:t(?:head|body|foot)|caption)$/, /^table$/],
];

/** The elements that end an open one of their kind, as in `<li>One<li>Two`. */
const ENDS_SIBLING = [/^li$/, /^d[dt]$/, /^t[dh]$/, /^tr$/, /^p$/];

const TABLE_PART = /^(?:t(?:head|body|foot|[rdh])|caption|colgroup)$/;

/** Stands for a component among the open elements. */
const COMPONENT = '';

/**
 * Takes the finished HTML of a stranger's text. Its addresses are judged, and each element ends within the text and
 * within its component. Markers stay.
 */
export function screenFinishedHtml(html: string): string {
  const open: string[] = [];
  const closeFrom = (index: number): string =>
    open
      .splice(index)
      .reverse()
      .map((name) => (name === COMPONENT ? '' : `</${name}>`))
      .join('');

  /** A browser would move anything but rows and cells out of a table, and could then take a later end tag for the page's. */
  const leaveTable = (): string =>
    /^t(?:able|head|body|foot|r)$/.test(open.at(-1) ?? '') ? closeFrom(open.lastIndexOf('table')) : '';

  function screenToken(
    text: string,
    slash: string | undefined,
    name: string | undefined,
    attributes: string,
  ): string {
    if (name === undefined) {
      if (text === CLOSE_MARKER) return closeFrom(Math.max(0, open.lastIndexOf(COMPONENT))) + text;
      if (!text.startsWith('<!--auto-import:')) return text;
      const before = leaveTable();
      open.push(COMPONENT);
      return before + text;
    }
    const floor = open.lastIndexOf(COMPONENT) + 1;
    if (slash) return open.lastIndexOf(name) >= floor ? closeFrom(open.lastIndexOf(name)) : '';
    const isTyped = attributes.includes(TYPED);
    let before = TABLE_PART.test(name) ? '' : leaveTable();
    if (isTyped) {
      if (name === 'tr' && /^t[dh]$/.test(open.at(-1) ?? '')) before += closeFrom(-1);
      if (ENDS_SIBLING.some((kind) => kind.test(name) && kind.test(open.at(-1) ?? ''))) {
        before += closeFrom(-1);
      }
      const fits = PARENTS.every(([child, parent]) => !child.test(name) || parent.test(open.at(-1) ?? ''));
      // In `<Button><div><Button>`, the second button ends the first and the div. The `</div>` would be the page's.
      const mayEndEarly = name === 'div' && floor > 0;
      if (!fits || mayEndEarly || open.length > LIMITS.nesting) return before;
    }
    if (!VOID_ELEMENT.test(name) && !attributes.endsWith('/')) open.push(name);
    return `${before}<${name}${screenAttributes(name, attributes)}>`;
  }

  let [result, done] = ['', 0];
  for (const { 0: text, 1: slash, 2: name, 3: attributes = '', index } of tokensOf(html)) {
    result += html.slice(done, index) + screenToken(text, slash, name, attributes);
    done = index + text.length;
  }
  return result + html.slice(done) + closeFrom(0);
}

/** A site may let authors write a heading's attributes. All others here are the processor's or a plugin's. */
function screenAttributes(element: string, attributes: string): string {
  return attributes.replace(
    ATTRIBUTE,
    (written, name: string, double?: string, single?: string, bare?: string) => {
      const value = decodeReferences(double ?? single ?? bare ?? '');
      if (isUrlAttribute(name) && !isHarmlessUrl(value)) return '';
      if (
        /^h[1-6]$/.test(element) &&
        !/^(?:id|class)$/.test(name) &&
        name !== TYPED &&
        !isHarmlessAttribute(name, value)
      ) {
        return '';
      }
      // In a component such as `<title><slot /></title>`, a `</title>` in a value would be a real end tag.
      return written.replaceAll('<', '&lt;').replaceAll('>', '&gt;');
    },
  );
}
