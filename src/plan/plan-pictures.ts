import { posix } from 'node:path';
import type { Catalog } from '../catalog/catalog.ts';
import { missingModule } from '../modules/missing-module.ts';
import { Diagnostic } from '../shared/diagnostic.ts';
import { isAbsolute, isFile, isInside, isRelative, relativeSpecifier } from '../shared/paths.ts';
import { isImage, pictureKey, type Picture } from '../shared/pictures.ts';
import { withoutEscapes } from '../shared/url-paths.ts';
import type { Bindings } from './bindings.ts';
import type { Locator } from './locator.ts';

/** With `images: true`, these props stay text even if they hold a file's name. */
const TEXT_PROPS = new Set(['alt', 'title']);
/** Video, sound, subtitles and PDFs. */
const MEDIA_TYPES = 'aac flac m4a m4v mov mp3 mp4 oga ogg ogv opus pdf srt vtt wav webm'.split(' ');
const URL_OR_PUBLIC = /^(?:\/|[a-z][a-z\d+.-]*:)/i;
const ALIAS = /^[@~#$][^/]*\//;

/** Imports each picture, as `import chart from './chart.png'` in `importer` would. */
export async function planPictures(
  catalog: Catalog,
  { file, importer }: { file: string; importer: string },
  candidates: readonly Picture[],
  bindings: Bindings,
  locator: Locator,
): Promise<{ pictures: Map<string, string>; errors: Diagnostic[] }> {
  const { images, fileTypes } = catalog.config;
  const [pictures, errors] = [new Map<string, string>(), new Map<string, Diagnostic>()];
  for (const picture of isAbsolute(file) ? candidates.filter(({ tag }) => images || tag === 'img') : []) {
    const { tag, prop, path } = picture;
    const isFileOnly = !isImage(path);
    if (isFileOnly && !(fileTypes ?? MEDIA_TYPES).includes(posix.extname(path).slice(1).toLowerCase())) {
      continue;
    }
    const keys = prop.split('.');
    const isListed = (key: string): boolean => Array.isArray(images) && images.includes(key);
    const isText = keys.some((key) => TEXT_PROPS.has(key) && !isListed(key));
    const isWanted = tag === 'img' || (!isText && (images === true || keys.some(isListed)));
    const id = isWanted && !URL_OR_PUBLIC.test(path) ? await findPicture(catalog, file, path) : undefined;
    if (id instanceof Diagnostic) {
      // Unless the site has asked for its kind, the path may be an address from the page.
      if (!isFileOnly || fileTypes) errors.set(path, id.orAt(locator.ofText(path)));
    } else if (id && !catalog.site.staticDirs.some((folder) => isInside(folder, id))) {
      const keepsAlias = importer === file && ALIAS.test(path) && !path.includes('%');
      pictures.set(
        pictureKey(picture),
        bindings.importPicture(id, keepsAlias ? path : relativeSpecifier(importer, id), isFileOnly),
      );
    }
  }
  return { pictures, errors: [...errors.values()] };
}

/** A bare name such as `chart.png` may well be text, so only a path that is plainly one can be missing. */
async function findPicture(
  { graph }: Catalog,
  file: string,
  path: string,
): Promise<string | Diagnostic | undefined> {
  for (const spelling of new Set([path, withoutEscapes(path)])) {
    const beside = posix.join(file, '..', spelling);
    const id = isFile(beside) || isRelative(spelling) ? beside : await graph.resolve(spelling, file);
    if (id !== undefined && isFile(id)) return id;
  }
  if (!isRelative(path) && !ALIAS.test(path)) return undefined;
  const { hint } = await missingModule(graph, { specifier: path, importer: file, place: undefined });
  return new Diagnostic(undefined, `Cannot find the ${isImage(path) ? 'picture' : 'file'} '${path}'.`, hint);
}
