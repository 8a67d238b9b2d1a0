import { Diagnostic } from '../shared/diagnostic.ts';

// What can go wrong when MDX is given plugin lists of its own. One line cures them all.

const CURE = [
  'Keep the result of the call, `const auto = autoImport(…)`, put `auto` in `integrations`,',
  'and add its plugin last to the pipeline that you gave to MDX:',
  '`mdx({ processor: satteri({ mdastPlugins: [auto.satteriPlugin], hastPlugins: [auto.satteriPlugin] }) })`',
  '`mdx({ processor: unified({ remarkPlugins: [auto.remarkPlugin] }) })`',
  '`mdx({ remarkPlugins: [auto.remarkPlugin] })`',
].join('\n');

export function ownPipeline(file?: string): Diagnostic {
  const place = file === undefined ? undefined : { file };
  return new Diagnostic(place, 'MDX was given its own pipeline, so nothing was auto-imported.', CURE, {
    code: 'own-pipeline',
  });
}

export function missedSyntax(file: string, kind: 'fences' | 'directives'): Diagnostic {
  const what =
    kind === 'fences'
      ? '`fences` must run before the highlighter'
      : '`directives` and `alerts` must run on Markdown';
  return new Diagnostic({ file }, `${what}, but MDX was given its own list of Markdown plugins.`, CURE);
}

export function missedElements(): Diagnostic {
  const problem =
    "Our plugin is not in Sätteri's `hastPlugins`, so `optimize` would skip the element overrides.";
  return new Diagnostic(undefined, problem, CURE);
}

/** Whether MDX failed on an island that has no import. */
export function isMissingIsland({ message }: Error): boolean {
  return message.includes('matching import');
}

export function missingMdx(): Diagnostic {
  return new Diagnostic(undefined, 'The MDX integration is missing.', 'Run `npx astro add mdx`.');
}
