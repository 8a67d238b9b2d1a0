import { BOOLEAN_ATTRIBUTE, escapeHtml } from '../shared/html.ts';
import type { Props } from './tag-node.ts';

/** A start tag on one line and without its `>`, with the attributes that Astro would make of these props in MDX. */
export function printStartTag(name: string, props: Props): string {
  const attributes = [...props].map(([prop, value]) => {
    const key = prop === 'className' || prop === 'class:list' ? 'class' : prop;
    if (value === true) return ` ${key}`;
    if (value === null || (value === false && BOOLEAN_ATTRIBUTE.test(key))) return '';
    // A `|` would end a table's cell.
    return ` ${key}="${escapeHtml(attributeText(key, value)).replace(/[\r\n|]/g, (mark) => `&#${mark.charCodeAt(0)};`)}"`;
  });
  return `<${name}${attributes.join('')}`;
}

function attributeText(key: string, value: unknown): string {
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return value.join(key === 'class' ? ' ' : ',');
  if (key !== 'style') return JSON.stringify(value);
  const toKebabCase = (name: string): string =>
    name.startsWith('--') ? name : name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return Object.entries(value)
    .map(([name, item]) => `${toKebabCase(name)}:${String(item)}`)
    .join(';');
}

/** The children that Astro's `set:html` or `set:text` gives, as HTML. With `isAllText` the first is text too. */
export function contentOfSet(props: ReadonlyMap<string, unknown>, isAllText = false): string | undefined {
  const textOf = (value: unknown): string =>
    typeof value === 'string' || typeof value === 'number' ? String(value) : '';
  const html = props.has('set:html') ? textOf(props.get('set:html')) : undefined;
  if (html !== undefined) return isAllText ? escapeHtml(html) : html;
  return props.has('set:text') ? escapeHtml(textOf(props.get('set:text'))) : undefined;
}

export function withoutProps(props: Props, ...names: string[]): Props {
  return new Map([...props].filter(([name]) => !names.includes(name)));
}
