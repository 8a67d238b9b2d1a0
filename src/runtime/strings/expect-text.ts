import { AstroError } from 'astro/errors';
import type { RenderOptions } from '../../components.ts';

/** These mistakes are the site's own, so they are errors. */
export function expectText(content: unknown, { allow }: RenderOptions): string {
  if (allow !== undefined && !Array.isArray(allow)) {
    throw new AstroError(
      `\`allow\` must be a list of names, but it is ${describe(allow)}.`,
      `For example: allow={['Kbd']}`,
    );
  }
  if (typeof content === 'string' || content instanceof String) return String(content);
  if (content === undefined || content === null) return '';
  throw new AstroError(
    `<Markdown> and renderMarkdown() take a string, but were given ${describe(content)}.`,
    content instanceof Promise
      ? 'Await it first.'
      : 'Pass the field that holds the text: content={post.data.summary}',
  );
}

function describe(value: unknown): string {
  if (value instanceof Promise) return 'a promise';
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return `the ${typeof value} ${String(value)}`;
  return `an object with the keys ${Object.keys(value).slice(0, 8).join(', ') || '(none)'}`;
}
