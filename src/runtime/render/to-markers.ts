import { escapeHtml } from '../../shared/html.ts';
import type { Breaks } from '../../syntax/tag-node.ts';
import { CLOSE_MARKER, openMarker, type Marker } from '../page/markers.ts';
import { withoutPlaceholders } from './copied-placeholders.ts';
import { Placeholders, secretName } from './placeholders.ts';

let patterns: Record<'imitation' | 'placeholder', RegExp> | undefined;

function createPatterns(name: string): NonNullable<typeof patterns> {
  const templateEnd = String.raw`(?:</template>(?=<!--/${name} \S+ template-->))?`;
  const tagOrComment = String.raw`<(?:!--)?(/?)${name}(?: data-n="([\w-]*)")?(?: template)?(?:--)?>`;
  const templateStart = `(?:<template ${name}(?:="")?>)?`;
  return {
    imitation: new RegExp(`<!--(?=/?auto-import[:-])(?!/?${name})`, 'g'),
    placeholder: new RegExp(templateEnd + tagOrComment + templateStart, 'g'),
  };
}

/** Turns the placeholders in the finished HTML into markers, and what only looks like a marker into a plain comment. */
export function toMarkers(finished: string, placeholders: Placeholders): string {
  const { imitation, placeholder } = (patterns ??= createPatterns(secretName()));
  const html = finished.replace(imitation, '<!-- ');
  if (!html.includes(secretName())) return html;
  /** For each open component, the line breaks that the author wrote after it. */
  const breaksAfter: Breaks[1][] = [];
  let [result, done] = ['', 0];
  for (const { 0: tag, 1: slash, 2: id, index } of html.matchAll(placeholder)) {
    const text = html.slice(done, index);
    done = index + tag.length;
    if (slash) {
      const after = breaksAfter.pop() ?? null;
      while (after !== null && html[done] === '\n') done++;
      result += text + CLOSE_MARKER + '\n'.repeat(after ?? 0);
    } else {
      const { marker, breaks: [before, after] = [null, null] } = placeholders.get(id) ?? {};
      breaksAfter.push(after);
      result += before === null ? text : text.replace(/(?<!\n)\n+$/, '') + '\n'.repeat(before);
      if (marker) result += openMarker(marker) + (marker.name.startsWith('fence:') ? plainCode(marker) : '');
    }
  }
  return withoutPlaceholders(result + html.slice(done));
}

/** What a feed shows for a fence. It is added last, so that no highlighter hangs its styles on it. */
function plainCode({ props: { code } }: Marker): string {
  return `<pre><code>${escapeHtml(String(code))}</code></pre>`;
}
