import { imageAttributes } from '../page/images.ts';
import { decodeReferences } from '../page/parse-html.ts';
import { printStartTag } from '../../syntax/html-element.ts';

const SCRIPT_URL = /^(?:(?:java|vb|live)script:|data:(?!image\/(?:png|gif|jpe?g|webp|avif)[;,])[^,]*,)/i;
const TAG = /<(a|img|h[1-6])(\s(?:"[^"]*"|[^">])*)>/g;
const ATTRIBUTE = /\s([^\s"=]+)="([^"]*)"/g;

/** Whether a browser would run it. It skips control characters and spaces in a scheme. */
export function isScriptUrl(url: string): boolean {
  return url.includes(':') && SCRIPT_URL.test(url.replace(/[\p{Cc}\s]+/gu, ''));
}

/**
 * Takes script out of the links and pictures that Markdown made, and out of a heading's attributes, which a site may
 * let authors write. It also gives a relative picture its `src` back, as there is no file to import.
 */
export function screenTags(html: string, isTrusted: boolean): string {
  const screen = (attribute: string, name: string, value: string): string =>
    /^on/i.test(name) || (/^(?:href|src)$/i.test(name) && isScriptUrl(decodeReferences(value)))
      ? ''
      : attribute;
  return html.replace(TAG, (written, _: string, attributes: string) => {
    const json = /__ASTRO_IMAGE_="([^"]+)"/.exec(attributes)?.[1];
    const { inferSize: __, ...props } = json ? imageAttributes(decodeReferences(json)) : { inferSize: false };
    const tag = json ? `${printStartTag('img', new Map(Object.entries(props)))}>` : written;
    return isTrusted ? tag : tag.replace(ATTRIBUTE, screen);
  });
}
