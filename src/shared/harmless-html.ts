import { isScalar } from './prop-types.ts';

// The HTML that a stranger may write. It is close to what GitHub allows in a comment.

const ELEMENTS = new Set(
  `a abbr b bdi bdo blockquote br caption cite code dd del details dfn div dl dt em figcaption figure h1 h2 h3 h4 h5 h6
  hr i img ins kbd li mark ol p picture pre q rp rt ruby s samp small source span strike strong sub summary sup table
  tbody td tfoot th thead time tr tt u ul var wbr`.split(/\s+/),
);

/** A component may also be one of these. */
const CONTAINERS = /^(?:address|article|aside|button|footer|header|hgroup|label|main|nav|section)$/;

const ATTRIBUTES = new Set(
  `abbr align alt cite colspan datetime dir height href lang media open reversed rowspan scope src srcset start title
  type width`.split(/\s+/),
);

export function isTypableElement(name: string): boolean {
  return ELEMENTS.has(name);
}

export function isHarmlessElement(name: string): boolean {
  return ELEMENTS.has(name) || CONTAINERS.test(name);
}

export function isUrlAttribute(name: string): boolean {
  return /^(?:href|src|srcset|cite)$/.test(name);
}

export function isHarmlessAttribute(name: string, value: unknown): boolean {
  return ATTRIBUTES.has(name) && isScalar(value) && (!isUrlAttribute(name) || isHarmlessUrl(String(value)));
}

export function harmlessAttributes<T>(attributes: Iterable<[string, T]>): Map<string, T> {
  return new Map([...attributes].filter(([name, value]) => isHarmlessAttribute(name, value)));
}

const SCHEMES = /^(?:https?|mailto|tel|sms|ircs?|xmpp):$/;
const PICTURE = /^data:image\/(?:png|gif|jpeg|webp|avif)[;,]/i;
/** A browser acts on these, whatever follows. Before any other scheme, words such as "Note: see below" are harmless. */
const ACTED_ON = /^(?:javascript|vbscript|data|blob|file|filesystem):$/;

/** Whether a stranger may give this as an address. It is parsed as a browser would, which skips tabs and the like. */
export function isHarmlessUrl(text: string): boolean {
  const base = 'https://site.invalid/';
  if (!URL.canParse(text, base)) return true;
  const { protocol, href } = new URL(text, base);
  return (
    SCHEMES.test(protocol) || PICTURE.test(href) || (/^[\w+.-]+: /.test(text) && !ACTED_ON.test(protocol))
  );
}
