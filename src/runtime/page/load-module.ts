import { AstroError } from 'astro/errors';
import { describeInternal } from '../../shared/problem.ts';
import { sortSheets, type Stylesheet } from './stylesheets.ts';

// Internal "propagated assets": astro/dist/content/vite-plugin-content-assets.js makes of `?astroPropagatedAssets` a
// module that holds the real one and its styles, and keeps those styles from every page that does not ask for them.

interface Propagated {
  getMod: () => Promise<{ default: unknown }>;
  collectedStyles: (string | { id?: string; content: string })[];
  collectedLinks: string[];
}

/** A picture, or the propagated module of a component. */
export interface LazyModule {
  load(): Promise<{ default: unknown }>;
  isPropagated?: boolean;
  /** From the root, if Astro's incremental build is to know of it. */
  path?: string;
  /** In a build: the `sheetKey` of each of its stylesheets, in the order of loading. */
  sheetOrder?: string[];
}

interface LoadedModule {
  value: unknown;
  sheets: Stylesheet[];
}

export async function loadModule(module: LazyModule): Promise<LoadedModule> {
  const { default: loaded } = await module.load();
  if (!module.isPropagated) return { value: loaded, sheets: [] };
  const { getMod, collectedStyles, collectedLinks } = Object(loaded) as Partial<Propagated>;
  if (!getMod || !collectedStyles || !collectedLinks) {
    const { message, hint } = describeInternal('propagated assets', 'collects the styles of an entry');
    throw new AstroError(message, hint);
  }
  // These are still placeholders, and no lists, in a module whose chunk has no styles filled in.
  const styles = (Array.isArray(collectedStyles) ? collectedStyles : [])
    .map((style) => (typeof style === 'string' ? { content: style } : style))
    .map(({ id, content }): Stylesheet => ({ type: 'inline', content, viteDevId: id }));
  const links = (Array.isArray(collectedLinks) ? collectedLinks : []).map((link): Stylesheet => ({
    type: 'external',
    src: /^(?:\/|[a-z]+:)/i.test(link) ? link : `/${link}`,
  }));
  return { value: (await getMod()).default, sheets: sortSheets([...styles, ...links], module.sheetOrder) };
}

const loadedModules = new WeakMap<LazyModule, LoadedModule>();

/** For a built site, whose modules cannot change. Node resolves each `import()` anew, on every page. */
export async function loadModuleOnce(module: LazyModule): Promise<LoadedModule> {
  if (!loadedModules.has(module)) loadedModules.set(module, await loadModule(module));
  return loadedModules.get(module)!;
}
