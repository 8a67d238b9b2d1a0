import { AsyncLocalStorage } from 'node:async_hooks';
import type { Catalog } from '../catalog/catalog.ts';
import { findClaims, mentionsSyntax } from '../plan/find-claims.ts';
import { overridesCode } from '../plan/plan-document.ts';
import { findOrigin, type Origin } from './origins.ts';
import { loaderRender } from './loaders/follow-loader.ts';
import { overriddenAmong, type CatalogLookups } from '../plan/lookups.ts';
import type { RenderScope } from '../runtime/render/render-input.ts';
import { renderMarkdown, type GivenText, type Process } from '../runtime/render/render-markdown.ts';

interface ModuleRender {
  isInspection: boolean;
  lookups?: CatalogLookups;
}

/** Set while Astro renders a file for a module. The content layer may render the same file at the same time. */
const moduleRender = new AsyncLocalStorage<ModuleRender>();

/** Runs a render whose HTML is not stored, and gives what it looked up. */
export async function outsideStore<T>(
  { isInspection }: Pick<ModuleRender, 'isInspection'>,
  render: () => Promise<T>,
): Promise<{ result: T; lookups: CatalogLookups | undefined }> {
  const state: ModuleRender = { isInspection };
  return { result: await moduleRender.run(state, render), lookups: state.lookups };
}

/** Renders a text with the names of the site's catalog. `record` is told of each render that Astro may store. */
export async function renderForSite(
  catalog: Catalog,
  { text, file }: GivenText,
  process: Process,
  record: (origin: Origin, lookups: CatalogLookups) => Promise<void>,
): Promise<string> {
  const state = moduleRender.getStore();
  const inLoader = loaderRender.getStore();
  const lookups: CatalogLookups = { tags: [], hasSyntax: false, typed: [] };
  let origin: Origin | undefined;
  let found: Promise<RenderScope | undefined> | undefined;

  async function findScope(): Promise<RenderScope | undefined> {
    if (inLoader) inLoader.needsScope = true;
    origin = findOrigin(catalog, inLoader?.file ?? file, inLoader?.collection);
    if (!origin) return undefined;
    const scope = await catalog.scopeOf(origin);
    return {
      fileText: origin.fileText,
      isOff: scope.loaders === false,
      shortensFences: state?.isInspection && !overridesCode(scope),
      claims(mentions) {
        lookups.tags = [...new Set([...lookups.tags, ...mentions.tags])];
        lookups.hasSyntax ||= mentions.hasSyntax;
        return findClaims(catalog, scope, mentions);
      },
      overridden: (elements) => overriddenAmong(catalog, scope, (lookups.typed = elements)),
    };
  }

  const hasSyntax = mentionsSyntax(catalog.config, text);
  const input = {
    text,
    hasSyntax,
    isInspection: state?.isInspection,
    unwrapsImages: catalog.config.unwrapImages,
    findScope: () => (found ??= findScope()),
  };
  const html = await renderMarkdown(input, process);
  const hasLookups = lookups.hasSyntax || lookups.tags.length + lookups.typed.length > 0;
  if (state) state.lookups = lookups;
  else if (origin && hasLookups) await record(origin, lookups);
  return html;
}
