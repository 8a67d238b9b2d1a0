import type { Plugin } from 'vite';
import { overridesElements } from '../../catalog/catalog.ts';
import { emitTable } from '../../markdown/emit-table.ts';
import { mayNeedPreparing } from '../../markdown/markdown-job.ts';
import { withoutMarkers } from '../../markdown/placeholders.ts';
import { planMarkdown } from '../../markdown/plan-markdown.ts';
import { answerTo } from '../../markdown/questions.ts';
import { changedHabit } from '../../pipeline/pipeline-faults.ts';
import type { PlannedDocument } from '../../pipeline/plan/plan-document.ts';
import { scopeOrEmpty } from '../../pipeline/plan/plan-imports.ts';
import { report } from '../../pipeline/report.ts';
import { holdImages } from '../../runtime/images.ts';
import { hasMarkers } from '../../runtime/markers.ts';
import { readNeeds } from '../../runtime/needs.ts';
import { pictureKey } from '../../runtime/picture-key.ts';
import { throwIfAny } from '../../shared/fault.ts';
import { quote } from '../../shared/identifiers.ts';
import { isFile, isInside, withoutQuery } from '../../shared/paths.ts';
import { fingerprintOf } from '../dev/compiled-documents.ts';
import { findMarkdownPlugin, readMarkdownModule, type MarkdownModule } from '../habits/markdown-module.ts';
import { swapHook, type Compiled, type Hook } from '../habits/vite.ts';
import { reportingFaults } from '../to-astro-error.ts';
import { createTableModules, type MarkdownParts } from './entry-tables.ts';
import { outsideStore } from './markdown-jobs.ts';
import { originOf } from './origins.ts';
import { printData, RUNTIME } from './print-modules.ts';

/** Gives components to the `.md` files that Astro makes modules of: pages, imported files and deferred entries. */
export class MarkdownModules {
  readonly #parts: MarkdownParts;
  #load: Hook | undefined;

  constructor(parts: MarkdownParts) {
    this.#parts = parts;
  }

  attach(plugins: readonly Plugin[]): void {
    const plugin = findMarkdownPlugin(plugins);
    if (!plugin) throw changedHabit('Markdown module', 'loads .md files');
    const compile = (file: string, load: () => ReturnType<Hook>): ReturnType<Hook> =>
      reportingFaults(this.#parts.session.site.root, () => this.#compile(file, load));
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

  /** Plans any `.md` file as if it were a page. One that mentions nothing is not rendered. */
  async inspect(file: string, text: string): Promise<PlannedDocument> {
    const { session } = this.#parts;
    const head = originOf(session, file);
    const mayUse =
      mayNeedPreparing(session.catalog, text) || overridesElements(await scopeOrEmpty(session.catalog, head));
    const rendered = mayUse
      ? await outsideStore({ isInspection: true }, async () => this.#load?.call(undefined, file))
      : undefined;
    const { frontmatter } = head;
    return planMarkdown(
      session,
      { file, frontmatter },
      readNeeds(rendered ? readModule(rendered.result).html : '', true),
    );
  }

  async #compile(file: string, load: () => ReturnType<Hook>): ReturnType<Hook> {
    const { session, generated, compiled } = this.#parts;
    const { result: loaded, question } = await outsideStore({ isInspection: false }, load);
    const { html, ...module } = readModule(loaded);
    const head = { file, frontmatter: originOf(session, file).frontmatter };
    const { modules, importer } = createTableModules(session);
    const needs = readNeeds(
      html,
      Boolean(compiled) || overridesElements(await scopeOrEmpty(session.catalog, head)),
    );
    const plan = (): Promise<PlannedDocument> => planMarkdown(session, head, needs, importer);
    const document = await plan();
    if (compiled) {
      const fingerprint = async (planned: PlannedDocument): Promise<string> =>
        fingerprintOf(planned) + (question ? await answerTo(session.catalog, head, question) : '');
      compiled.add({ id: file, fingerprint: await fingerprint(document) }, async () =>
        fingerprint(await plan()),
      );
    }
    throwIfAny(report(session, document));

    const table = emitTable(document, needs.components, session.config.provided, modules);
    // A file that is no page may yet be given a `components` prop.
    if (table.order.length === 0 && !hasMarkers(html) && isInside(`${session.site.srcDir}/pages`, file)) {
      return loaded;
    }
    generated.add(modules.list.flatMap((item) => item.generated));
    const isImported = (path: string): boolean =>
      'img' in table.elements && pictureKey({ tag: 'img', prop: 'src', path }) in table.pictures;
    const values = modules.list.map((_, index) =>
      table.order.includes(index) ? `__module${index}` : 'undefined',
    );
    const astro = '{ render, renderComponent, unescapeHTML }';
    const code = [
      `import { renderModule as __renderModule } from ${quote(RUNTIME)};`,
      ...table.order.map((index) => `import __module${index} from ${quote(modules.list[index]!.id)};`),
      `const __table = ${printData(table)};`,
      module.edit(
        withoutMarkers(html),
        holdImages(html, isImported),
        (marked) =>
          `__renderModule(${astro}, result, ${marked}, __table, [${values.join(', ')}], _props.components)`,
      ),
    ];
    return { ...loaded, code: code.join('\n') };
  }
}

function readModule(loaded: Compiled | undefined): MarkdownModule {
  const module = loaded && readMarkdownModule(loaded.code);
  if (!module) throw changedHabit('Markdown module', 'compiles .md files');
  return module;
}
