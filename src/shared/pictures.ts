import { isComponentName } from './identifiers.ts';

/** A prop such as the `src` of `<Figure src="./chart.png" />`. With `images.files`, it may name another kind of file. */
export interface Picture {
  /** The tag's name, or the key of its directive or alert. */
  tag: string;
  /** `items.src` for the picture in `items={[{ src: './a.png' }]}`. */
  prop: string;
  path: string;
  /** It stands in braces, and so is a string of JavaScript. */
  isInBraces?: boolean;
}

/** The formats that Astro imports as images. */
export const IMAGE_FORMATS = ['avif', 'gif', 'jpeg', 'jpg', 'png', 'svg', 'tiff', 'webp'];
const IMAGE = new RegExp(`\\.(?:${IMAGE_FORMATS.join('|')})$`, 'i');

/** A path that is plainly one, to a file of any kind. */
const FILE = /^(?:\.\.?|[@~#$][^/\s]*)\/[^\n]*\.[a-z\d]{2,5}$/i;

/** Has Vite give a file's URL. A small one must not become a `data:` URL, to which browsers follow no link. */
export const AS_URL = '?url&no-inline';

export function isImage(path: string): boolean {
  return IMAGE.test(path);
}

/** An HTML element can do nothing with an imported image, and the props of a fence are code. */
export function mayBePicture(tag: string, value: unknown): value is string {
  if (typeof value !== 'string' || !(IMAGE.test(value) || FILE.test(value))) return false;
  return /^(?:directive|alert):/.test(tag) || isComponentName(tag) || /^[^:]+\./.test(tag);
}

/** The same data, with each path that may be a picture replaced, at any depth. */
export function mapPictures(
  tag: string,
  prop: string,
  value: unknown,
  replace: (picture: Picture) => unknown,
  isInBraces = false,
): unknown {
  if (mayBePicture(tag, value)) return replace({ tag, prop, path: value, isInBraces });
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => mapPictures(tag, prop, item, replace, true));
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [
      key,
      mapPictures(tag, `${prop}.${key}`, item, replace, true),
    ]),
  );
}

/** Tells one picture of a document from the others. The same path may be a picture in `src` and text in `alt`. */
export function pictureKey({ tag, prop, path }: Picture): string {
  return `${tag} ${prop} ${path}`;
}
