import { readFileSync } from 'node:fs';
import type { DocumentHead } from '../../catalog/match-set.ts';
import { isPlainTag, isSyntaxKey, planMarkdown } from '../../markdown/plan-markdown.ts';
import type { PlannedDocument } from '../../pipeline/plan/plan-document.ts';
import { findClaims, mentionedTags, mentionsSyntax } from '../../pipeline/prepare.ts';
import type { Session } from '../../pipeline/session.ts';
import type { Note } from '../../runtime/markers.ts';
import type { NeededComponent, Needs } from '../../runtime/needs.ts';
import { isAbsolute } from '../../shared/paths.ts';
import type { StoredEntry } from '../habits/content-store.ts';
import { entryName } from './entry-name.ts';
import type { Journal } from './journal.ts';
import { originOf } from './origins.ts';

type EntryHead = Partial<Omit<StoredEntry, 'html'>>;

/** Any other directive may fail the whole build, which a stranger's text must not be able to do. */
const BUILT_IN_DIRECTIVE = /^client:(?:load|idle|visible|media|only)$/;

/** As when it was rendered, an entry has the scope of its file as that is written. */
export function entryDocument(session: Session, entry: EntryHead): DocumentHead {
  const file = entryName(session.catalog, entry);
  const needsText = isAbsolute(file) && (!entry.hasNoLayout || session.config.lists.some(({ when }) => when));
  return { file, frontmatter: needsText ? originOf(session, file).frontmatter : {} };
}

export interface PlannedEntry {
  document: PlannedDocument;
  /** Its needs, less the components that it was not given. */
  needs: Needs;
}

/** Stored HTML may hold a stranger's, with comments that imitate our markers. Those get no component. */
export async function planEntry(
  session: Session,
  journal: Journal,
  head: DocumentHead,
  stored: Needs,
  importer?: string,
): Promise<PlannedEntry> {
  const components: NeededComponent[] = [];
  const notes: Note[] = [...stored.notes];
  for (const component of stored.components) {
    if (await isGiven(session, journal, head, component)) components.push(component);
    else {
      notes.push({
        message: `<${[component.name, component.directive].filter(Boolean).join(' ')}> is not given to this entry, so only its children show.`,
        hint: 'An entry has the names of the .md file in its `filePath`, or else those of `markdown: { loaders }`.',
      });
    }
  }
  const needs = { ...stored, components, notes };
  return { needs, document: await planMarkdown(session, head, needs, importer) };
}

async function isGiven(
  { catalog, config }: Session,
  journal: Journal,
  { file }: DocumentHead,
  { name, directive }: NeededComponent,
): Promise<boolean> {
  if (name === 'Fragment' || (isPlainTag(name) && isAbsolute(file))) return true;
  const tag = isSyntaxKey(name) ? undefined : name.split('.')[0]!;
  if (isAbsolute(file)) {
    if (journal.hasAsked(file, tag)) return true;
    const text = readFileSync(file, 'utf8');
    if (tag === undefined ? mentionsSyntax(config, text) : mentionedTags(text).includes(tag)) return true;
  }
  if (directive && !BUILT_IN_DIRECTIVE.test(directive)) return false;
  const claims = await findClaims(
    catalog,
    { file: '', frontmatter: {} },
    { tags: tag ? [tag] : [], hasSyntax: true },
  );
  return isSyntaxKey(name) ? claims.syntax.has(name) : claims.tags.has(tag!);
}
