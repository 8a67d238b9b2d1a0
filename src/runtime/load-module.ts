// Habit "propagated assets": astro/dist/content/vite-plugin-content-assets.js makes of `?astroPropagatedAssets` a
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
}

/** As `renderUniqueStylesheet` takes it. */
export type Stylesheet =
  { type: 'inline'; content: string; viteDevId?: string } | { type: 'external'; src: string };

export interface LoadedModule {
  value: unknown;
  sheets: Stylesheet[];
}

/** Gives nothing if a propagated module is not as we know it. */
export async function loadModule(module: LazyModule): Promise<LoadedModule | undefined> {
  const { default: loaded } = await module.load();
  if (!module.isPropagated) return { value: loaded, sheets: [] };
  const { getMod, collectedStyles, collectedLinks } = Object(loaded) as Partial<Propagated>;
  if (!getMod || !collectedStyles || !collectedLinks) return undefined;
  // These are still placeholders, and no lists, in a module whose chunk has no styles filled in.
  const styles = (Array.isArray(collectedStyles) ? collectedStyles : [])
    .map((style) => (typeof style === 'string' ? { content: style } : style))
    .map(({ id, content }): Stylesheet => ({ type: 'inline', content, viteDevId: id }));
  const links = (Array.isArray(collectedLinks) ? collectedLinks : []).map((link): Stylesheet => ({
    type: 'external',
    src: /^(?:\/|[a-z]+:)/i.test(link) ? link : `/${link}`,
  }));
  return { value: (await getMod()).default, sheets: [...styles, ...links] };
}

const loadedModules = new WeakMap<LazyModule, LoadedModule | undefined>();

/** For a built site, whose modules cannot change. Node resolves each `import()` anew, on every page. */
export async function loadModuleOnce(module: LazyModule): Promise<LoadedModule | undefined> {
  if (!loadedModules.has(module)) loadedModules.set(module, await loadModule(module));
  return loadedModules.get(module);
}

const givenSheets = new WeakMap<object, Set<string>>();

/** The stylesheets that a page has not been given yet. Two components may import the same one. */
export function newSheets(page: object, sheets: Stylesheet[]): Stylesheet[] {
  const given = givenSheets.get(page) ?? new Set<string>();
  givenSheets.set(page, given);
  return sheets.filter((sheet) => {
    const key = sheet.type === 'inline' ? sheet.content : sheet.src;
    return !given.has(key) && given.add(key);
  });
}
