import type { Plugin } from 'vite';
import { overridesElements } from '../../catalog/catalog.ts';
import { TableModules } from '../bundle/emit-table.ts';
import { planMarkdown, type PlannedMarkdown } from '../bundle/plan-markdown.ts';
import { printModuleTable } from '../bundle/print-modules.ts';
import { originOf } from '../origins.ts';
import { serializeLookups } from '../../plan/lookups.ts';
import { withoutMarkers } from '../../runtime/render/placeholders.ts';
import { mayMask } from '../../runtime/render/render-input.ts';
import { outsideStore } from '../site-renderer.ts';
import { holdImages } from '../../runtime/page/images.ts';
import { hasMarkers } from '../../runtime/page/markers.ts';
import { outlineOfHtml } from '../../runtime/page/partial-headings.ts';
import { mentionsSyntax } from '../../plan/find-claims.ts';
import { report } from '../../plan/report.ts';
import type { Session } from '../../plan/session.ts';
import { changedInternal, throwIfAny } from '../../shared/diagnostic.ts';
import { isFile, isInside, isOwnFile, withoutQuery } from '../../shared/paths.ts';
import { pictureKey } from '../../shared/pictures.ts';
import { withAstroErrors } from '../../shared/to-astro-error.ts';
import { fingerprintOf, type CompiledDocuments } from '../../astro/dev/compiled-documents.ts';
import type { GeneratedModules } from '../../astro/generated-modules.ts';
import { printPartialHeadings } from '../../astro/get-headings.ts';
import { findMarkdownPlugin, readMarkdownModule, type MarkdownModule } from './markdown-module.ts';
import { swapHook, type Compiled, type Hook } from '../../astro/vite.ts';

/** What the parts of the Markdown host share. */
export interface MarkdownParts {
  session: Session;
  generated: GeneratedModules;
  /** Only in the dev server. */
  compiled: CompiledDocuments | undefined;
}

/** The file that the generated modules of a site seem to lie beside. */
export function importerOf({ site }: Session): string {
  return `${site.root}/.astro/components/index.js`;
}

/** Gives components to the `.md` files that Astro makes modules of: pages, imported files and deferred entries. */
export class MarkdownModules {
  readonly #parts: MarkdownParts;
  /** MDX imports a page's layout before its components on unified, and after them on Sätteri. Their styles follow. */
  importsLayoutFirst = false;
  #load: Hook | undefined;

  constructor(parts: MarkdownParts) {
    this.#parts = parts;
  }

  attach(plugins: readonly Plugin[]): void {
    const plugin = findMarkdownPlugin(plugins);
    if (!plugin) throw changedInternal('Markdown module', 'loads .md files');
    const compile = (file: string, load: () => ReturnType<Hook>): ReturnType<Hook> =>
      withAstroErrors(this.#parts.session.site.root, () => this.#compile(file, load));
    this.#load = swapHook(
      plugin,
      'load',
      (original) =>
        function (id, ...rest) {
          const load = (): ReturnType<Hook> => original.call(this, id, ...rest);
          const file = withoutQuery(id);
          return /\.md(?:\?astroMarkdown[^?]*)?$/.test(id) && isFile(file) ? compile(file, load) : load();
        },
    );
  }

  /** For the command line: plans any `.md` file as if it were a page. One with no tag or syntax need not be rendered. */
  async inspect(file: string, text: string): Promise<PlannedMarkdown> {
    const { session } = this.#parts;
    const { frontmatter } = originOf(session.catalog, file);
    const mayUse =
      mayMask({ text, hasSyntax: mentionsSyntax(session.config, text) }) ||
      overridesElements(await session.catalog.scopeOf({ file, frontmatter }));
    const rendered = mayUse
      ? await outsideStore({ isInspection: true }, async () => this.#load?.call(undefined, file))
      : undefined;
    const content = rendered ? readModule(rendered.result).html : '';
    return planMarkdown(session, { file, frontmatter, content }, new TableModules(file));
  }

  async #compile(file: string, load: () => ReturnType<Hook>): ReturnType<Hook> {
    const { session, generated, compiled } = this.#parts;
    if (!session.catalog.servesMarkdown(file)) return load();
    const { result: loaded, lookups } = await outsideStore({ isInspection: false }, load);
    const { html, edit } = readModule(loaded);
    const rendered = { file, frontmatter: originOf(session.catalog, file).frontmatter, content: html };
    const modules = new TableModules(importerOf(session));
    const planned = await planMarkdown(session, rendered, modules);
    const fingerprint = async (document: PlannedMarkdown): Promise<string> =>
      fingerprintOf(document) +
      (lookups ? await serializeLookups(session.catalog, document.scope, lookups) : '');
    compiled?.add({ id: file, fingerprint: await fingerprint(planned) }, async () =>
      fingerprint(await planMarkdown(session, rendered, new TableModules(modules.importer))),
    );
    throwIfAny(report(session, planned));

    const { table } = planned;
    // A file that is no page may yet be given a `components` prop.
    if (table.order.length === 0 && !hasMarkers(html) && isInside(`${session.site.srcDir}/pages`, file)) {
      return loaded;
    }
    generated.add(modules.generated);
    const isImported = (path: string): boolean =>
      'img' in table.elements && pictureKey({ tag: 'img', prop: 'src', path }) in table.pictures;
    const { head, tail, render } = printModuleTable(table, modules, isOwnFile(session.site.root, file));
    const headings = session.config.partialHeadings
      ? printPartialHeadings(session, { file, code: loaded!.code }, outlineOfHtml(html), planned.partials)
      : '';
    const own = edit(withoutMarkers(html), holdImages(html, isImported), render);
    return {
      ...loaded,
      code: [...(this.importsLayoutFirst ? [own, head] : [head, own]), tail, headings].join('\n'),
    };
  }
}

function readModule(loaded: Compiled | undefined): MarkdownModule {
  const module = loaded && readMarkdownModule(loaded.code);
  if (!module) throw changedInternal('Markdown module', 'compiles .md files');
  return module;
}
