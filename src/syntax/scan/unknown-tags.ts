import { htmlTagNames } from 'html-tag-names';
import { VOID_ELEMENT } from '../../shared/html.ts';
import { append } from '../../shared/maps.ts';
import type { UnknownSyntax } from './findings.ts';
import type { Tag } from './tags.ts';

/** Is shown the capitalised tags that are no components, and tells those that are meant as one from prose. */
export class UnknownTags {
  readonly #found: { tag: Tag; offset: number; isGlued: boolean; isClosed?: boolean }[] = [];
  readonly #openByName = new Map<string, { isClosed?: boolean }[]>();

  /** `isGlued` says that it follows a word at once, as the `<String>` of `List<String>` does. */
  add(tag: Tag, offset: number, isGlued: boolean): void {
    if (tag.role === 'close') {
      Object.assign(this.#openByName.get(tag.name)?.pop() ?? {}, { isClosed: true });
      return;
    }
    const found = { tag, offset, isGlued, isClosed: false };
    this.#found.push(found);
    if (tag.role === 'open') append(this.#openByName, tag.name, found);
  }

  list(): UnknownSyntax[] {
    return this.#found.flatMap(({ tag: { name, role, props, hasBraces }, offset, isGlued, isClosed }) => {
      const isIsland = [...props.keys()].some((prop) => /^(?:client|server):/.test(prop));
      const isJsx = isIsland || hasBraces || (role === 'whole' && !VOID_ELEMENT.test(name.toLowerCase()));
      const hasValue = [...props.values()].some((value) => value !== true);
      // `<TABLE>` and `<B>` are HTML as it was once written. `<Button>` is how a component is written.
      const isOldHtml = name === name.toUpperCase() && htmlTagNames.includes(name.toLowerCase());
      const looksUsed = isJsx || (!isOldHtml && (Boolean(isClosed) || hasValue));
      return isGlued && !looksUsed
        ? []
        : { offset, kind: 'tag', name, written: `<${name}>`, looksUsed, isIsland };
    });
  }
}
