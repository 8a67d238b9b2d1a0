import { AsyncLocalStorage } from 'node:async_hooks';
import type { Catalog } from '../catalog/catalog.ts';
import { overridesCode } from '../catalog/scope.ts';
import { findClaims, mentionsSyntax } from '../plan/find-claims.ts';
import { overriddenAmong, type CatalogLookups } from '../plan/lookups.ts';
import type { RenderScope } from '../runtime/render/render-input.ts';
import { renderMarkdown, type GivenText, type RunProcessor } from '../runtime/render/render-markdown.ts';
import { loaderRender } from './loaders/render-call.ts';
import { findOrigin, type TextOrigin } from './origins.ts';

/** Set while a file is rendered for a command or the toolbar, which want a plan and no page. */
export const inspecting = new AsyncLocalStorage<true>();

/** Renders a text with the names of the site's catalog. `record` is told what each render for a page looked up. */
export async function renderForSite(
  catalog: Catalog,
  { text, file, frontmatter }: GivenText,
  process: RunProcessor,
  record: (origin: TextOrigin, lookups: CatalogLookups) => Promise<void>,
): Promise<string> {
  const isInspection = inspecting.getStore();
  const inLoader = loaderRender.getStore();
  const lookups: CatalogLookups = { tags: [], hasSyntax: false, typed: [] };
  let origin: TextOrigin | undefined;
  let found: Promise<RenderScope | undefined> | undefined;

  async function findScope(): Promise<RenderScope | undefined> {
    if (inLoader) inLoader.needsScope = true;
    origin = findOrigin(catalog, inLoader?.file ?? file, inLoader?.collection);
    if (!origin) return undefined;
    const scope = await catalog.scopeOf(origin);
    return {
      fileText: origin.fileText,
      isUntrusted: scope.isUntrusted,
      isOff: scope.loaders === false,
      shortensFences: isInspection && !overridesCode(scope),
      async claims(mentions) {
        lookups.tags = [...new Set([...lookups.tags, ...mentions.tags])];
        lookups.hasSyntax ||= mentions.hasSyntax;
        const claims = await findClaims(catalog, scope, mentions);
        return scope.loaders === undefined ? { ...claims, frontmatter } : claims;
      },
      overridden: (elements) => overriddenAmong(catalog, scope, (lookups.typed = elements)),
    };
  }

  const hasSyntax = mentionsSyntax(catalog.config, text);
  const input = {
    text,
    hasSyntax,
    isInspection,
    unwrapsImages: catalog.config.unwrapImages,
    findScope: () => (found ??= findScope()),
  };
  const html = await renderMarkdown(input, process);
  const hasLookups = lookups.hasSyntax || lookups.tags.length + lookups.typed.length > 0;
  if (origin && hasLookups && !isInspection) await record(origin, lookups);
  return html;
}
