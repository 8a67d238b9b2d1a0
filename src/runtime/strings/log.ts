import type { StoredDiagnostic } from '../page/markers.ts';

/** Strangers can write any number of different mistakes. */
const MOST_MESSAGES = 200;
const LONGEST_MESSAGE = 400;

const said = new Set<string>();

/** Logs each message once for as long as the server runs. */
export function logOnce(message: string, hint?: string): void {
  const clean = (text: string): string => text.replace(/\p{Cc}+/gu, ' ').slice(0, LONGEST_MESSAGE);
  const line = clean(message);
  if (said.has(line) || said.size > MOST_MESSAGES) return;
  said.add(line);
  const text =
    said.size > MOST_MESSAGES
      ? `There were ${MOST_MESSAGES} different faults in texts. No more are logged.`
      : line + (hint ? `\nHint: ${clean(hint)}` : '');
  console.warn(`[astro-mdx-auto-import] <Markdown>: ${text}`);
}

export function logDiagnostic({ message, hint, unknown }: StoredDiagnostic): void {
  if (!unknown) return logOnce(message, hint);
  if (unknown.kind === 'tag' && !unknown.looksUsed) return;
  const cure =
    unknown.kind === 'tag' ? `list ${unknown.name}` : `list it in \`${unknown.kind}s\`, and its component`;
  logOnce(
    `${unknown.written} is not allowed in this text, so it gets no component.`,
    `To allow it, ${cure} in \`markdown: { loaders }\`, and in \`allow\` if you use that.`,
  );
}
