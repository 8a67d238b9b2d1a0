import { tagOfUse } from '../../plan/facts.ts';
import type { InspectedDocument } from '../../plan/inspect.ts';
import { Locator } from '../../plan/locator.ts';
import { Diagnostic } from '../../shared/diagnostic.ts';
import { insertion, type TextEdit } from '../../shared/text.ts';

/** Writes its default directive on each tag that has none. */
export function ejectIslands({ file, text, facts, plan }: InspectedDocument): TextEdit[] {
  const locator = new Locator(file, facts.uses, { text });
  return facts.uses.flatMap((use) => {
    const tag = tagOfUse(use);
    const island = use.isTag && !use.island ? plan.islands.get(tag) : undefined;
    const start = island && locator.offsetOfUse(use);
    if (!island || start === undefined) return [];
    return insertion(start + `<${tag}`.length, ` ${island.directive}${printDirectiveValue(island.value)}`);
  });
}

function printDirectiveValue(value: unknown): string {
  if (value === true) return '';
  return typeof value === 'string' && !/["&]/.test(value) ? `="${value}"` : `={${JSON.stringify(value)}}`;
}

/** By hand, Astro renders each part as a root of its own. */
export function findCompounds({ file, plan }: InspectedDocument): Diagnostic[] {
  const [tag] = [...plan.islands].find(([, { compound }]) => compound) ?? [];
  if (tag === undefined) return [];
  const problem = `This file was left alone. It needs the package, which makes one island of <${tag}> and the tags inside it.`;
  return [
    new Diagnostic(
      { file },
      problem,
      'Keep the package, or move those tags into one component of their framework.',
    ),
  ];
}
