import type { AstroConfig, AstroIntegration, HookParameters } from 'astro';

type SetupHook = (setup: HookParameters<'astro:config:setup'>) => Promise<void>;

export function findMdx(integrations: AstroIntegration[]): AstroIntegration | undefined {
  return integrations.find(({ name }) => name === '@astrojs/mdx');
}

/** An integration that is set up after all others, also those that others add. Give it to `updateConfig`. */
export function afterAllIntegrations(name: string, hook: SetupHook): AstroIntegration {
  const setUp: SetupHook = async (setup) => {
    const later = setup.config.integrations.slice(
      setup.config.integrations.findLastIndex((other) => other.name === name) + 1,
    );
    if (later.length === 0) return hook(setup);
    setup.updateConfig({ integrations: [afterAllIntegrations(name, hook)] });
  };
  return { name, hooks: { 'astro:config:setup': setUp } };
}

/**
 * Only before Astro 7. There MDX copies the plugins in `astro:config:done`, and another integration may just have added
 * one after ours. Astro 6.4 also warns of `markdown.remarkPlugins` any earlier, while MDX 5 reads nothing else.
 * astro/dist/integrations/hooks.js loops over this very list, so the last integration, which is being set up, can
 * give its place to a new one further up.
 */
export function runBeforeMdx(integrations: AstroIntegration[], hook: (config: AstroConfig) => void): void {
  const mdx = findMdx(integrations);
  if (!mdx) return;
  const { name } = integrations.pop()!;
  integrations.splice(integrations.indexOf(mdx), 0, {
    name,
    hooks: { 'astro:config:done': ({ config }) => hook(config) },
  });
}
