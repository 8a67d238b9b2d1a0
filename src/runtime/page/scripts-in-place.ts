import { astro, template, type Destination, type Page, type Renderable } from './astro-runtime.ts';

/**
 * Internal "render instructions": a component writes its script as an instruction, and `Astro.slots.render()` in
 * astro/dist/runtime/server/render/slot.js moves those to the front of the slot. In MDX they are text by then, and
 * stay where they are. Starlight's `Steps` counts on that, so we make text of them too.
 */
export function withScriptsInPlace(page: Page, content: Renderable): Renderable {
  const toText = (chunk: unknown): Promise<string> =>
    astro.renderToString(
      page,
      () => template([{ render: (inner: Destination) => inner.write(chunk) }]),
      {},
      {},
    );

  function render(destination: Destination): Promise<void> | void {
    /** The first script, and all that follows it. */
    const held: unknown[] = [];
    const flush = async (): Promise<void> => {
      for (const chunk of held) {
        destination.write(hasScript(chunk) ? astro.unescapeHTML(await toText(chunk)) : chunk);
      }
    };
    const pending = content.render({
      write: (chunk) => (held.length > 0 || hasScript(chunk) ? held.push(chunk) : destination.write(chunk)),
    });
    if (pending) return pending.then(flush);
    return held.length > 0 ? flush() : undefined;
  }
  return template([{ render }]);
}

/** A chunk may be an instruction, or a rendered slot that carries some. */
function hasScript(chunk: unknown): boolean {
  if (typeof chunk !== 'object' || !chunk) return false;
  const { type, instructions, chunks } = chunk as {
    type?: string;
    instructions?: unknown[] | null;
    chunks?: unknown[];
  };
  if (type) return /^(?:script|directive|renderer-hydration-script|server-island-runtime)$/.test(type);
  return Boolean(instructions?.some(hasScript) || chunks?.some(hasScript));
}
