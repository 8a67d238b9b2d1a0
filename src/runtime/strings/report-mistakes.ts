import { own } from '../../shared/maps.ts';
import { nearest } from '../../shared/nearest.ts';
import { readDiagnostics } from '../page/markers.ts';
import { componentKey, neededComponent, undeclaredIsland } from '../page/needs.ts';
import { allParts, type Child } from '../page/parts.ts';
import type { LogMistake } from '../screen/log.ts';
import { MOST_ISLAND_SLOTS, type TextComponents } from './text-components.ts';

/** Logs what the render of a string found wrong, and each island that was not compiled for it. */
export function reportMistakes(
  html: string,
  parsed: Child[],
  { table, tags }: TextComponents,
  report: LogMistake,
): void {
  for (const { message, hint, unknown } of readDiagnostics(html)) {
    if (!unknown) {
      report(message, hint);
      continue;
    }
    const { kind, name, written, looksUsed } = unknown;
    const [close] = kind === 'tag' ? nearest(name, tags) : [];
    if (kind === 'tag' && !looksUsed && !close) continue;
    const cure = kind === 'tag' ? `list ${name}` : `list it in \`${kind}s\`, and its component`;
    report(
      `${written} is not allowed in this text, so it gets no component.`,
      close
        ? `Did you mean <${close}>?`
        : `To allow it, ${cure} in \`markdown: { loaders }\`, and in \`allow\` if you use that.`,
    );
  }
  for (const part of allParts(parsed).filter(({ isElement }) => !isElement)) {
    const needed = neededComponent(part);
    if (!needed.directive || own(table.components, componentKey(needed))) continue;
    const { message, hint } = undeclaredIsland(
      own(table.allowances ?? {}, part.name)?.name ?? part.name,
      needed.directive,
    );
    report(message, `${hint} It can have up to ${MOST_ISLAND_SLOTS} slots.`);
  }
}
