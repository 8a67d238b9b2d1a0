/** Tells one picture of a document from the others. The same path may be a picture in `src` and text in `alt`. */
export function pictureKey({ tag, prop, path }: { tag: string; prop: string; path: string }): string {
  return `${tag} ${prop} ${path}`;
}
