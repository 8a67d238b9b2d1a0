import type { Diagnostic } from '../shared/diagnostic.ts';
import type { PlannedDocument } from './plan-document.ts';
import type { Session } from './session.ts';

/** Tells of a document that is planned for a page, and says its warnings. Gives the errors that must fail the page. */
export function report(session: Session, document: PlannedDocument): Diagnostic[] {
  const { plan, errors, warnings } = document;
  const { unknownTags = 'warn' } = session.config;
  session.emit('planned', document);
  // An island needs a real import, so no prop can come to its rescue.
  const fatal = plan.unknown
    .filter(({ island }) => island || unknownTags === 'error')
    .map(({ diagnostic }) => diagnostic);
  const isFailed = errors.length + fatal.length > 0;
  const unknown = unknownTags === 'warn' && !isFailed ? plan.unknown.map(({ diagnostic }) => diagnostic) : [];
  for (const warning of [...unknown, ...warnings]) session.warnOfDocument(warning);
  return [...errors, ...fatal];
}
