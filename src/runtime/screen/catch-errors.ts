import { astro, template, type Renderable } from '../page/astro-runtime.ts';
import { plainHtmlOf, type Part } from '../page/parts.ts';
import type { LogMistake } from './log.ts';

/** A component may throw on a prop that a stranger chose. Its output is held back until it is known to be whole. */
export function catchErrors(part: Part, render: () => unknown, report: LogMistake): Renderable {
  return {
    async render(destination) {
      const chunks: unknown[] = [];
      try {
        await template([render()]).render({ write: (chunk) => chunks.push(chunk) });
      } catch (error) {
        report(`${part.name} has failed, so only its text shows: ${(error as Error).message}`);
        // It may have rendered its slot first. To run the components in there again would double the time at each level.
        return destination.write(astro.unescapeHTML(plainHtmlOf(part)));
      }
      for (const chunk of chunks) destination.write(chunk);
    },
  };
}
