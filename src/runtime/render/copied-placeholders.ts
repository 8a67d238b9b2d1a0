import { secretKey } from '../../shared/text.ts';
import { PLACEHOLDER_ELEMENT, secretName } from './placeholders.ts';

// A plugin may print a part of the tree by itself, as a table of contents or an excerpt. The placeholders in such a
// copy are taken out, and their children stay.

/** A plugin may have put HTML from the tree into the frontmatter, as an excerpt. */
export function cleanFrontmatter(value: unknown, seen = new Set<unknown>()): void {
  if (typeof value !== 'object' || !value || seen.has(value)) return;
  seen.add(value);
  for (const [key, item] of Object.entries(value)) {
    if (typeof item !== 'string') cleanFrontmatter(item, seen);
    else if (item.includes('auto-import-')) {
      Reflect.set(value, key, withoutPlaceholders(item, { mayLackId: true }));
    }
  }
}

/**
 * Removes the tags of placeholders, escaped or not. An author may write the element's name too, so a start tag is ours
 * only by its id, and an end tag only if its start tag was.
 */
export function withoutPlaceholders(text: string, { mayLackId = false } = {}): string {
  if (!mayLackId && !text.includes(secretKey())) return text;
  const tags = new RegExp(
    String.raw`(?:<|&lt;|&#x3C;)(?:!--)?(/?)(${secretName()}|${PLACEHOLDER_ELEMENT})([^>]*?)(?:>|&gt;)`,
    'g',
  );
  const open: boolean[] = [];
  return text.replace(tags, (tag, slash: string, name: string, attributes: string) => {
    if (name !== PLACEHOLDER_ELEMENT) return '';
    const isOurs = slash
      ? open.pop()
      : attributes.includes(secretKey()) || (mayLackId && tag === `<${name}>`);
    if (!slash) open.push(Boolean(isOurs));
    return isOurs ? '' : tag;
  });
}
