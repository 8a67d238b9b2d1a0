import { astro, type Page } from '../page/astro-runtime.ts';

type Fill = readonly [slot: string, render: () => unknown];

/**
 * Renders the generated `.astro` wrapper of an island in a `.md` document. Astro's compiler must see each slot, so a
 * wrapper has a fixed number of them, and is told their names. Any that are left over repeat the last.
 */
export function renderIsland(
  page: Page,
  name: string,
  wrapper: unknown,
  props: object,
  fills: Fill[],
  slotCount = fills.length,
): unknown {
  if (fills.length > slotCount) {
    throw new Error(
      `<${name}> has more than ${slotCount} stretches of Markdown between its parts. Split it into several.`,
    );
  }
  const all = Array.from(
    { length: slotCount },
    (_, index): Fill => fills[index] ?? fills.at(-1) ?? ['unused', () => ''],
  );
  const numbered = Object.fromEntries(all.map(([, render], index) => [`slot${index}`, render]));
  return astro.renderComponent(page, name, wrapper, { props, slots: all.map(([slot]) => slot) }, numbered);
}
