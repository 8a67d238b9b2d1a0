import { clsx, type ClassValue } from 'clsx';
import { BOOLEAN_ATTRIBUTE, escapeHtml } from '../shared/html.ts';
import type { Props } from './tag-node.ts';

/** A start tag on one line and without its `>`, with the attributes that Astro would make of these props in MDX. */
export function printStartTag(name: string, props: Props): string {
  const attributes = [...withOneClass(props)].map(([key, value]) => {
    if (value === true) return ` ${key}`;
    if (value === null || (value === false && BOOLEAN_ATTRIBUTE.test(key))) return '';
    const text = key === 'style' ? styleText(value) : `${value as string}`;
    // A `|` would end a table's cell.
    return ` ${key}="${escapeHtml(text).replace(/[\r\n|]/g, (mark) => `&#${mark.charCodeAt(0)};`)}"`;
  });
  return `<${name}${attributes.join('')}`;
}

function withOneClass(props: Props): Props {
  const entries = [...props].map(([key, value]): [string, unknown] => {
    if (key === 'class:list') return ['class', clsx(value as ClassValue) || null];
    return [key === 'className' ? 'class' : key, value];
  });
  // Of an attribute that is there twice, a browser takes the first.
  const attributes: Props = new Map();
  for (const [key, value] of entries) if (!attributes.has(key)) attributes.set(key, value);
  return attributes;
}

function styleText(value: unknown): string {
  if (Array.isArray(value)) return value.map(styleText).join(';');
  if (typeof value !== 'object' || value === null) return String(value);
  const toKebabCase = (name: string): string =>
    name.startsWith('--') ? name : name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return Object.entries(value)
    .filter(([, item]) => typeof item === 'number' || (typeof item === 'string' && item.trim()))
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
