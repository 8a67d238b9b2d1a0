import { Fault } from '../shared/fault.ts';

// What can go wrong when MDX is given plugin lists of its own. One line cures them all.

const CURE = [
  'Keep the result of the call, `const auto = autoImport(…)`, put `auto` in `integrations`,',
  'and add its plugin last to the pipeline that you gave to MDX:',
  '`mdx({ processor: satteri({ mdastPlugins: [auto.satteriPlugin], hastPlugins: [auto.satteriPlugin] }) })`',
  '`mdx({ processor: unified({ remarkPlugins: [auto.remarkPlugin] }) })`',
  '`mdx({ remarkPlugins: [auto.remarkPlugin] })`',
].join('\n');

export function ownPipeline(file?: string): Fault {
  const place = file === undefined ? undefined : { file };
  return new Fault(place, 'MDX was given its own pipeline, so nothing was auto-imported.', CURE);
}

export function missedSyntax(file: string, kind: 'fences' | 'directives'): Fault {
  const what =
    kind === 'fences'
      ? '`fences` must run before the highlighter'
      : '`directives` and `alerts` must run on Markdown';
  return new Fault({ file }, `${what}, but MDX was given its own list of Markdown plugins.`, CURE);
}

export function missedElements(): Fault {
  const problem =
    "Our plugin is not in Sätteri's `hastPlugins`, so `optimize` would skip the element overrides.";
  return new Fault(undefined, problem, CURE);
}

/** Whether MDX failed on an island that has no import. */
export function isMissingIsland({ message }: Error): boolean {
  return message.includes('matching import');
}

export function missingMdx(): Fault {
  return new Fault(undefined, 'The MDX integration is missing.', 'Run `npx astro add mdx`.');
}

/** For a release of Astro or MDX that has dropped a habit of the table in docs/architecture.md. */
export function changedHabit(habit: string, what: string): Fault {
  return new Fault(
    undefined,
    `This release of Astro or MDX ${what} in a way that astro-mdx-auto-import does not know (habit: ${habit}).`,
    'Update astro-mdx-auto-import, or go back to the release that you had.',
  );
}
