import type { AstroIntegration } from 'astro';

// What we rely on in Astro that it does not promise. Each has a test in tests/e2e/internals.test.js.

/**
 * Internal "live list": astro/dist/integrations/hooks.js loops over `config.integrations` itself, and not over a copy.
 * Moving the integration that is being set up to the front leaves those still to come at their indexes.
 */
export function moveToFront(integrations: AstroIntegration[], { hooks }: AstroIntegration): void {
  const index = integrations.findIndex(
    (other) => other.hooks['astro:config:setup'] === hooks['astro:config:setup'],
  );
  if (index > 0) integrations.unshift(...integrations.splice(index, 1));
}

export function findMdx(integrations: AstroIntegration[]): AstroIntegration | undefined {
  return integrations.find(({ name }) => name === '@astrojs/mdx');
}

/**
 * For the same reason, an integration that is added further down is run in its turn. MDX takes its plugins in this
 * hook.
 */
export function runBeforeMdx(integrations: AstroIntegration[], name: string, hook: () => void): void {
  const mdx = findMdx(integrations);
  if (mdx) integrations.splice(integrations.indexOf(mdx), 0, { name, hooks: { 'astro:config:done': hook } });
}
