import { isHarmlessUrl } from './harmless-urls.ts';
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
