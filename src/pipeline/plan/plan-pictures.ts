import { posix } from 'node:path';
import type { Catalog } from '../../catalog/catalog.ts';
import { missingModule } from '../../modules/missing-module.ts';
import { pictureKey } from '../../runtime/picture-key.ts';
import { Fault } from '../../shared/fault.ts';
import { isAbsolute, isFile, isInside, isRelative, relativeSpecifier } from '../../shared/paths.ts';
import type { Picture } from '../analyze/find-pictures.ts';
import type { Bindings } from './bindings.ts';
import type { Locator } from './locate-use.ts';

/** With `images: true`, these props stay text even if they hold a file's name. */
const TEXT_PROPS = new Set(['alt', 'title']);
const URL_OR_PUBLIC = /^(?:\/|[a-z][a-z\d+.-]*:)/i;
const ALIAS = /^[@~#$][^/]*\//;

/** Imports each picture, as `import chart from './chart.png'` in `importer` would. */
export async function planPictures(
  catalog: Catalog,
  { file, importer }: { file: string; importer: string },
  candidates: readonly Picture[],
  bindings: Bindings,
  locator: Locator,
): Promise<{ pictures: Map<string, string>; faults: Fault[] }> {
  const { images } = catalog.config;
  const [pictures, faults] = [new Map<string, string>(), new Map<string, Fault>()];
  for (const picture of images && isAbsolute(file) ? candidates : []) {
    const { tag, prop, path } = picture;
    const isWanted = Array.isArray(images) ? images.includes(prop) || tag === 'img' : !TEXT_PROPS.has(prop);
    const id = isWanted && !URL_OR_PUBLIC.test(path) ? await findPicture(catalog, file, path) : undefined;
    if (id instanceof Fault) faults.set(path, id.orAt(locator.ofText(path)));
    else if (id && !catalog.site.staticDirs.some((folder) => isInside(folder, id))) {
      const keepsAlias = importer === file && ALIAS.test(path) && !path.includes('%');
      pictures.set(
        pictureKey(picture),
        bindings.importPicture(id, keepsAlias ? path : relativeSpecifier(importer, id)),
      );
    }
  }
  return { pictures, faults: [...faults.values()] };
}

/** A bare name such as `chart.png` may well be text, so only a path that is plainly one can be missing. */
async function findPicture(
  { graph }: Catalog,
  file: string,
  path: string,
): Promise<string | Fault | undefined> {
  for (const spelling of new Set([path, withoutEscapes(path)])) {
    const beside = posix.join(file, '..', spelling);
    const id = isFile(beside) || isRelative(spelling) ? beside : await graph.resolve(spelling, file);
    if (id !== undefined && isFile(id)) return id;
  }
  if (!isRelative(path) && !ALIAS.test(path)) return undefined;
  const { hint } = await missingModule(graph, { specifier: path, importer: file, place: undefined });
  return new Fault(undefined, `Cannot find the picture '${path}'.`, hint);
}

/** Markdown's authors are used to writing a space as `%20`. */
function withoutEscapes(path: string): string {
  try {
    return decodeURI(path);
  } catch {
    return path;
  }
}
