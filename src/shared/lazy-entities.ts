import { createRequire } from 'node:module';

let entities: typeof import('entities/decode') | undefined;

/**
 * The table of character references is large and few attributes have one, so it is loaded on first use. A site's server
 * may have no `require`, so for `<Markdown>` scripts/build.js puts the package itself in the place of this module.
 */
export function decodeHTMLAttribute(value: string): string {
  entities ??= createRequire(import.meta.url)('entities/decode') as typeof import('entities/decode');
  return entities.decodeHTMLAttribute(value);
}
