import { readFileSync } from 'node:fs';
import type { Origin } from '../../markdown/markdown-job.ts';
import type { Session } from '../../pipeline/session.ts';
import { bodyStartOf, skimDocument } from '../../pipeline/skim-document.ts';
import { isFile } from '../../shared/paths.ts';

/** Astro renders these as Markdown too, but we do not serve them. */
const OTHER_MARKDOWN = /\.(?:markdown|mdown|mkdn|mkd|mdwn)$/;

/** Finds the document that a text is rendered for, and so its scope. */
export class Origins {
  readonly #session: Session;
  #siteTexts: { byBody: Map<string, string>; byFile: Map<string, string> } | undefined;

  constructor(session: Session) {
    this.#session = session;
    session.on('touched', (file) => {
      if (file.endsWith('.md')) this.#siteTexts = undefined;
    });
  }

  /** Gives nothing for text that gets no components. */
  find(text: string, path: string | undefined): Origin | undefined {
    if (OTHER_MARKDOWN.test(path ?? '')) return undefined;
    const file = path?.endsWith('.md') && isFile(path) ? path : this.#fileWith(text.trim());
    if (file) return originOf(this.#session, this.#session.catalog.files.realPathOf(file));
    return this.#session.config.loaders ? { file: '', frontmatter: {} } : undefined;
  }

  /** A loader may read a `.md` file itself and hand `renderMarkdown` the text, or a part of it, with no `fileURL`. */
  #fileWith(text: string): string | undefined {
    if (!this.#siteTexts) {
      const files = this.#session.findDocuments().filter((file) => file.endsWith('.md') && isFile(file));
      const byFile = new Map(files.map((file) => [file, readFileSync(file, 'utf8')]));
      const byBody = new Map(
        [...byFile].map(([file, whole]) => [whole.slice(bodyStartOf(whole)).trim(), file]),
      );
      this.#siteTexts = { byBody, byFile };
    }
    const { byBody, byFile } = this.#siteTexts;
    if (byBody.has(text)) return byBody.get(text);
    for (const [file, whole] of byFile) if (whole.includes(text)) return file;
    return undefined;
  }
}

export function originOf({ config }: Session, file: string): Origin {
  const fileText = readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  return { file, fileText, frontmatter: skimDocument(fileText, config).frontmatter };
}
