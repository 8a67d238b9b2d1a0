import { applyEdits } from '../../shared/text.ts';
import { printStartTag } from '../../syntax/html-element.ts';
import { decodeReferences, readAttributes, tokensOf } from './html-tokens.ts';

// Internal "image attribute": Astro's processors leave `<img __ASTRO_IMAGE_="{ JSON of its attributes }">` in the HTML,
// and astro/dist/content/runtime.js optimises the image when the entry is rendered.

const IMAGE_ATTRIBUTE = '__ASTRO_IMAGE_';
const IMAGE = new RegExp(`${IMAGE_ATTRIBUTE}="([^"]+)"`, 'g');

/** What that attribute is called on an image that a component is to get unoptimised. */
export const HELD_IMAGE = 'data-auto-import-image';

export function imageAttributes(json: string): Record<string, unknown> & { src: string } {
  try {
    const { index: _, ...attributes } = JSON.parse(json) as Record<string, unknown>;
    return { ...attributes, src: String(attributes.src) };
  } catch {
    return { src: '' };
  }
}

/** The paths of the images that Markdown's `![](…)` takes from the disk. */
export function localImages(html: string): string[] {
  if (!html.includes(IMAGE_ATTRIBUTE)) return [];
  const paths = Array.from(html.matchAll(IMAGE), ([, json]) => imageAttributes(decodeReferences(json!)).src);
  return paths.filter((path) => !URL.canParse(path));
}

/** Hides from Astro the images that we have imported ourselves. */
export function holdImages(html: string, isImported: (path: string) => boolean): string {
  return html.replace(IMAGE, (attribute, json: string) =>
    isImported(imageAttributes(decodeReferences(json)).src) ? `${HELD_IMAGE}="${json}"` : attribute,
  );
}

/** Gives each picture its `src` back, for a text that has no file to import one from. */
export function withPlainImages(html: string): string {
  if (!html.includes(IMAGE_ATTRIBUTE)) return html;
  const edits = Array.from(tokensOf(html)).flatMap(
    ({ 0: tag, 2: name, 3: attributes = '', index: start }) => {
      const json = name === 'img' && readAttributes(attributes)[IMAGE_ATTRIBUTE];
      if (typeof json !== 'string') return [];
      const { inferSize: _, ...props } = imageAttributes(json);
      return {
        start,
        end: start + tag.length,
        text: `${printStartTag('img', new Map(Object.entries(props)))}>`,
      };
    },
  );
  return applyEdits(html, edits);
}
