import { hasLookup, readPath, toLookup } from '../../shared/prop-lookups.ts';
import { printStartTag } from '../../syntax/html-element.ts';
import { ATTRIBUTE, decodeReferences, readAttributes, tokensOf } from '../page/html-tokens.ts';
import { CLOSE_MARKER, openMarker } from '../page/markers.ts';
import { parseHtml } from '../page/parse-html.ts';
import { allParts, slotsOf, type Child, type Part } from '../page/parts.ts';
import type { OutlineItem, TextPart } from './outline.ts';

// A `.md` file runs no code, but as a partial it can show its props and its children, as its MDX twin does.

/** The names of the markers that stand for `{props.name}` in text, and for `<slot />`. */
export const PROP_TEXT = 'partial:prop';
export const SLOT = 'partial:slot';

const PROP = /\{props((?:\.[\w$]+)+)\}/g;
const CODE = /^(?:code|pre|script|style)$/;

export function mayBePartial(html: string): boolean {
  return html.includes('{props.') || html.includes('<slot');
}

/** Makes markers of a partial's `{props.name}` and `<slot />`. An attribute that reads a prop gets its value at once. */
export function withPartialSyntax(html: string, props?: object): string {
  const marker = (name: string, given: Record<string, unknown>): string => openMarker({ name, props: given });
  const inText = (text: string): string =>
    text.replace(
      PROP,
      (_, path: string) =>
        (path === '.children'
          ? marker(SLOT, {})
          : marker(PROP_TEXT, { value: toLookup(['props', ...path.slice(1).split('.')]) })) + CLOSE_MARKER,
    );
  const inAttribute = (written: string, name: string, ...values: (string | undefined)[]): string => {
    const path = /^\{props\.([\w$.]+)\}$/.exec(values.slice(0, 3).find(Boolean) ?? '')?.[1];
    return path
      ? printStartTag('', new Map([[name, readPath(props, path.split('.')) ?? null]])).slice(1)
      : written;
  };
  // Alone on its line, `{props.children}` or `<slot>Fallback</slot>` is no paragraph in MDX.
  const source = html.replace(
    /<p>(\{props\.children\}|<slot\b[^>]*>(?:(?!<\/?(?:slot|p)\b)[^])*<\/slot>)<\/p>/g,
    '$1',
  );
  let [result, done, inCode] = ['', 0, 0];
  for (const { 0: tag, 1: slash, 2: name = '', 3: attributes = '', index } of tokensOf(source)) {
    const text = source.slice(done, index);
    result += inCode > 0 ? text : inText(text);
    done = index + tag.length;
    if (CODE.test(name)) inCode += slash ? -1 : 1;
    if (name === 'slot') result += slash ? CLOSE_MARKER : marker(SLOT, readAttributes(attributes));
    else {
      result += attributes.includes('{props.')
        ? `<${name}${attributes.replace(ATTRIBUTE, inAttribute)}>`
        : tag;
    }
  }
  return result + inText(source.slice(done));
}

/** Numbers the uses of partials among some parsed HTML. */
export function usesOfPartials(parsed: Child[], isPartial: (tag: string) => boolean): Map<Part, number> {
  const uses = allParts(parsed).filter(({ name, isElement }) => !isElement && isPartial(name));
  return new Map(uses.map((part, index) => [part, index]));
}

export function outlineOfHtml(html: string, isPartial: (tag: string) => boolean): OutlineItem[] {
  const parsed = parseHtml(html, (name) => /^h[1-6]$/.test(name));
  const uses = usesOfPartials(parsed, isPartial);
  const outline = (children: Child[]): OutlineItem[] =>
    children.flatMap((child): OutlineItem[] => {
      if (typeof child === 'string') return [];
      const { name, props, isElement } = child;
      const use = uses.get(child);
      if (use !== undefined) {
        const slots = [...slotsOf(child)].map(([slot, inner]) => [slot, outline(inner)] as const);
        return [{ kind: 'partial', tag: name, use, written: { props }, slots: Object.fromEntries(slots) }];
      }
      if (name === SLOT) return [{ kind: 'slot', name: slotName(child) }];
      if (!isElement || typeof props.id !== 'string') return outline(child.children);
      const parts = textParts(child);
      const heading: OutlineItem = {
        kind: 'heading',
        id: props.id,
        parts: parts.some(hasLookup) ? parts : undefined,
      };
      return [heading, ...outline(child.children)];
    });
  return outline(parsed);
}

export function slotName({ props: { name } }: Part): string {
  return typeof name === 'string' ? name : 'default';
}

function textParts(child: Child): TextPart[] {
  if (typeof child === 'string') return [decodeReferences(child.replace(/<[^>]*>/g, ''))];
  return child.name === PROP_TEXT ? [child.props.value as object] : child.children.flatMap(textParts);
}
