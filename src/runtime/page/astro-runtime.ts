import {
  createComponent,
  createHeadAndContent,
  render,
  renderComponent,
  renderToString,
  renderUniqueStylesheet,
  unescapeHTML,
} from 'astro/runtime/server/index.js';
import { own } from '../../shared/maps.ts';
import type { Stylesheet } from './stylesheets.ts';

/** The state of the page that is being rendered, which Astro calls `SSRResult`. */
export interface Page {
  pathname?: string;
  /** It has no head: it is a page partial, or what the Container API renders. */
  partial?: boolean;
}

export type Factory<Props = never> = (page: Page, props: Props, slots: object) => unknown;

export interface Destination {
  write(chunk: unknown): void;
}

export interface Renderable {
  render(destination: Destination): Promise<void> | void;
}

/** The functions that Astro's compiled components and its content runtime call, as far as all releases agree. */
interface AstroRuntime {
  createComponent<Props>(
    factory: Factory<Props> | { factory: Factory<Props>; propagation: 'self' },
  ): Factory<Props>;
  createHeadAndContent(head: unknown, content: unknown): unknown;
  render(strings: string[], ...values: unknown[]): Renderable;
  renderComponent(page: Page, name: string, component: unknown, props: object, slots: object): unknown;
  renderToString(page: Page, factory: Factory<object>, props: object, slots: object): Promise<string>;
  renderUniqueStylesheet(page: Page, sheet: Stylesheet): string;
  unescapeHTML(html: string): unknown;
}

// A namespace import would bundle all of Astro's runtime, and Rollup would warn of a circle between its chunks.
export const astro = {
  createComponent,
  createHeadAndContent,
  render,
  renderComponent,
  renderToString,
  renderUniqueStylesheet,
  unescapeHTML,
} as unknown as AstroRuntime;

/** A template that has these values and no text of its own. */
export function template(values: unknown[]): Renderable {
  return astro.render(['', ''], values);
}

/**
 * What a component returns to add to the page's head. Astro asks for `head` only if it knows of the component before it
 * writes the head, which it does not for an entry inside another, in dev. Then the styles go in front of the content.
 */
export function headAndContent(page: Page, head: unknown, content: unknown): unknown {
  if (page.partial) return astro.createHeadAndContent(head, template([content]));
  let place: 'head' | 'body' | undefined;
  const takeFor = (wanted: typeof place): unknown => ((place ??= wanted) === wanted ? head : '');
  const inBody = { render: (destination: Destination) => template([takeFor('body')]).render(destination) };
  const result = astro.createHeadAndContent(head, template([inBody, content]));
  return Object.defineProperty(result, 'head', { get: () => takeFor('head') });
}

/** What a component was given for a slot, ready to be rendered. */
export function slotContent(page: Page, slots: object, name: string): unknown {
  const fill = own(slots as Record<string, unknown>, name);
  return typeof fill === 'function' ? (fill as (given: Page) => unknown)(page) : fill;
}
