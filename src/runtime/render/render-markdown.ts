import { escapeHtml } from '../../shared/html.ts';
import { escapeRegExp, LineIndex } from '../../shared/text.ts';
import { mentionedTags } from '../../syntax/claims.ts';
import { maskText, NOT_MASKED, type MaskedText } from '../../syntax/mask-text.ts';
import { withoutRepeats } from '../../syntax/scan/problems.ts';
import { diagnosticsMarker, type StoredProblem } from '../page/markers.ts';
import { cleanFrontmatter } from './copied-placeholders.ts';
import { mayMask, type RenderInput } from './render-input.ts';
import { toMarkers } from './to-markers.ts';
import { MarkdownPasses } from './markdown-passes.ts';

/** Runs the site's processor on `passes.text`, with our passes among its plugins. */
export type RunProcessor = (passes: MarkdownPasses) => Promise<{ html: string; frontmatter: unknown }>;

/** What a processor's adapter is given. */
export interface MarkdownRenderer {
  /** Whether the parser may have to be given another text. */
  mayMask(text: string): boolean;
  render: (given: GivenText, process: RunProcessor) => Promise<string>;
}

/** What the processor was asked to render. */
export interface GivenText {
  text: string;
  file: string | undefined;
  frontmatter?: object;
}

/**
 * The first stage: takes a `.md` text through Astro's own render, and gives HTML with a marker for each component.
 * What the markers mean is planned later and from the HTML alone, so Astro can store it.
 */
export async function renderMarkdown(input: RenderInput, process: RunProcessor): Promise<string> {
  const { text, hasSyntax } = input;
  const scope = mayMask(input) ? await input.findScope() : undefined;
  const scanned = scope
    ? maskText(text, 'md', await scope.claims({ tags: mentionedTags(text), hasSyntax }))
    : NOT_MASKED;
  const masked = scope?.isOff
    ? { ...NOT_MASKED, unknown: scanned.unknown.filter(({ kind }) => kind === 'tag') }
    : scanned;
  const passes = new MarkdownPasses(input, masked);
  const { html, frontmatter } = await process(passes);

  if (!passes.isUnmasked && masked.masks?.hasToken(html)) {
    return diagnosticsMarker([PLUGINS_MISSING]);
  }
  if (masked.masks || passes.placeholders.size > 0) cleanFrontmatter(frontmatter);
  // A plugin may have taken a mask from the parser's text, where we could not see it.
  const restored = masked.masks?.restore(html, escapeHtml) ?? html;
  return (
    toMarkers(restored, passes.placeholders) +
    diagnosticsMarker(await storedDiagnostics(input, masked, passes, html))
  );
}

/** If a line such as `:::tpi` does not start a line of the page, another plugin has taken it. */
function showsAsText(html: string, written: string): boolean {
  const prose = html.replace(/<pre\b[^]*?(?:<\/pre>|$)/g, '');
  return new RegExp(String.raw`(?:^|\n|<(?:p|li)\b[^<>]*>)${escapeRegExp(written)}(?![\w-])`).test(prose);
}

function showsAsTag(html: string, name: string): boolean {
  return new RegExp(String.raw`(?:<|&lt;|&#x3C;)${escapeRegExp(name)}(?![\w-])`, 'i').test(html);
}

/** How many unknown tags, directives and alerts are kept for one document. Each costs a search of its HTML. */
const MOST_UNKNOWN = 200;

async function storedDiagnostics(
  { text, findScope }: RenderInput,
  masked: MaskedText,
  passes: MarkdownPasses,
  html: string,
): Promise<StoredProblem[]> {
  const unknown = masked.unknown
    .toSorted((a, b) => Number(a.looksUsed === false) - Number(b.looksUsed === false))
    .slice(0, MOST_UNKNOWN)
    .filter(
      ({ kind, name, written }) =>
        kind === 'tag' || passes.untakenDirectives.has(name) || showsAsText(html, written),
    )
    .map(({ offset, ...rest }) => {
      const isTaken = rest.kind === 'tag' && !showsAsTag(html, rest.name);
      return { offset, unknown: isTaken ? { ...rest, isTaken } : rest, message: rest.written, hint: '' };
    });
  const found: (StoredProblem & { offset?: number })[] = [
    ...masked.diagnostics,
    ...passes.diagnostics,
    ...unknown,
  ];
  const scope = found.length > 0 ? await findScope() : undefined;
  if (!scope) return [];
  // If a loader has changed the text, its lines are not the file's, and a message names just the file.
  const { fileText = text } = scope;
  const [body, lines] = [fileText.lastIndexOf(text.trim()), new LineIndex(fileText)];
  // Astro may have left white space where the frontmatter was.
  const start = body - text.search(/\S/);
  return withoutRepeats(found.toSorted((a, b) => (a.offset ?? -1) - (b.offset ?? -1))).map(
    ({ offset, ...rest }) =>
      offset === undefined || body === -1 ? rest : { ...rest, ...lines.pointAt(start + offset) },
  );
}

const PLUGINS_MISSING: StoredProblem = {
  message: 'The Markdown processor rendered this text without the plugins of astro-mdx-auto-import.',
  hint: 'See that no integration replaces the plugin lists of `markdown.processor`.',
  severity: 'error',
};
