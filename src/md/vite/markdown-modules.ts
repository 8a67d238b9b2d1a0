import type { Plugin } from 'vite';
import { fingerprintOf, type CompiledDocuments } from '../../astro/dev/compiled-documents.ts';
import type { GeneratedModules } from '../../astro/generated-modules.ts';
import { printOutline } from '../../astro/print-outline.ts';
import { printRenderNote } from '../../astro/runtime-files.ts';
import { overridesElements } from '../../catalog/scope.ts';
import { mentionsSyntax } from '../../plan/find-claims.ts';
import { serializeLookups, type CatalogLookups } from '../../plan/lookups.ts';
import { isSuppliedAsPartial } from '../../plan/partials.ts';
import type { Session } from '../../plan/session.ts';
import { holdImages } from '../../runtime/page/images.ts';
import { hasMarkers } from '../../runtime/page/markers.ts';
import { withoutMarkers } from '../../runtime/page/parse-html.ts';
import { mayBePartial, outlineOfHtml, withPartialSyntax } from '../../runtime/partials/markdown-partial.ts';
import type { OutlineItem } from '../../runtime/partials/outline.ts';
import { mayMask } from '../../runtime/render/render-input.ts';
import { changedInternal, throwIfAny } from '../../shared/diagnostic.ts';
import { quote } from '../../shared/identifiers.ts';
import { NAME } from '../../shared/names.ts';
import { isFile, isInside, isOwnFile, withoutQuery } from '../../shared/paths.ts';
import { pictureKey } from '../../shared/pictures.ts';
import { withAstroErrors } from '../../shared/to-astro-error.ts';
import { planMarkdown, type PlannedMarkdown } from '../bundle/plan-markdown.ts';
import { printModuleTable } from '../bundle/print-modules.ts';
import { importerOf, TableModules } from '../bundle/table-modules.ts';
import { originOf } from '../origins.ts';
import { inspecting } from '../site-renderer.ts';
import { readMarkdownModule, withStatementOnRender, type MarkdownModule } from './read-markdown-module.ts';

/** What the parts of the Markdown host share. */
export interface MarkdownParts {
  session: Session;
  generated: GeneratedModules;
  /** Only in the dev server. */
  compiled: CompiledDocuments | undefined;
  /** The dev toolbar is to learn when a document is rendered. */
  notesRenders?: boolean;
}

/** Gives components to the `.md` files that Astro makes modules of: pages, imported files and deferred entries. */
export class MarkdownModules {
  readonly #parts: MarkdownParts;
  /** MDX imports a page's layout before its components on unified, and after them on Sätteri. Their styles follow. */
  importsLayoutFirst = false;
  /** By file, what its last render looked up. */
  readonly lookups = new Map<string, CatalogLookups>();

  constructor(parts: MarkdownParts) {
    this.#parts = parts;
  }

  /** Edits what Astro's `load` hook has made of a file, before any other plugin sees that. */
  plugin(): Plugin {
    const { session, notesRenders } = this.#parts;
    const id = /\.md(?:\?astroMarkdown[^?]*)?$/;
    const handler = async (
      code: string,
      moduleId: string,
    ): Promise<{ code: string; map: null } | undefined> => {
      const file = withoutQuery(moduleId);
      if (!id.test(moduleId) || !isFile(file) || !session.catalog.servesMarkdown(file)) return undefined;
      const edited = await withAstroErrors(session.site.root, () => this.#compile(file, code));
      return {
        code: notesRenders ? withStatementOnRender(edited, printRenderNote(quote(file))) : edited,
        map: null,
      };
    };
    return {
      name: `${NAME}:markdown-modules`,
      enforce: 'pre',
      transform: { order: 'pre', filter: { id }, handler },
    };
  }

  /** Plans any `.md` file as if it were a page. `load` runs Vite's hooks of that name. */
  async inspect(file: string, text: string, load: () => Promise<string>): Promise<PlannedMarkdown> {
    const { session } = this.#parts;
    const { frontmatter } = originOf(session.catalog, file);
    // A text with no tag or syntax need not be rendered.
    const mayUse =
      mayMask({ text, hasSyntax: mentionsSyntax(session.config, text) }) ||
      overridesElements(await session.catalog.scopeOf({ file, frontmatter }));
    const content = mayUse ? readModule(await inspecting.run(true, load)).html : '';
    return planMarkdown(session, { file, frontmatter, content }, new TableModules(file));
  }

  async #compile(file: string, code: string): Promise<string> {
    const { session, generated, compiled } = this.#parts;
    const lookups = this.lookups.get(file);
    const { html, edit } = readModule(code);
    const rendered = { file, frontmatter: originOf(session.catalog, file).frontmatter, content: html };
    const modules = new TableModules(importerOf(session.site));
    const planned = await planMarkdown(session, rendered, modules);
    const fingerprint = async (document: PlannedMarkdown): Promise<string> =>
      fingerprintOf(document) +
      (lookups ? await serializeLookups(session.catalog, document.scope, lookups) : '');
    compiled?.add({ id: file, fingerprint: await fingerprint(planned) }, async () =>
      fingerprint(await planMarkdown(session, rendered, new TableModules(modules.importer))),
    );
    throwIfAny(session.report(planned));
    session.emit('compiled', planned);

    const { table } = planned;
    // A file that is no page may yet be given a `components` prop.
    if (table.order.length === 0 && !hasMarkers(html) && isInside(`${session.site.srcDir}/pages`, file)) {
      return code;
    }
    generated.add(modules.generated);
    const isImported = (path: string): boolean =>
      'img' in table.elements && pictureKey({ tag: 'img', prop: 'src', path }) in table.pictures;
    const { root } = session.site;
    const { partials, scope } = planned;
    session.partials.add(root, file, [...partials.values()]);
    const isPartial = mayBePartial(html) && (await isSuppliedAsPartial(session.catalog, scope, file));
    const { head, tail, render } = printModuleTable(table, modules, {
      isInRoot: isOwnFile(root, file),
      isPartial,
    });
    const outline = (): OutlineItem[] => outlineOfHtml(withPartialSyntax(html), (tag) => partials.has(tag));
    const headings =
      partials.size > 0 || mayBePartial(html)
        ? printOutline(code, outline(), partials, session.config.partialHeadings)
        : '';
    const own = edit(withoutMarkers(html), holdImages(html, isImported), render);
    return [...(this.importsLayoutFirst ? [own, head] : [head, own]), tail, headings].join('\n');
  }
}

function readModule(code: string): MarkdownModule {
  const module = readMarkdownModule(code);
  if (!module) throw changedInternal('Markdown module', 'compiles .md files');
  return module;
}
