import { Catalog } from '../catalog/catalog.ts';
import { namesIn, type Layer } from '../catalog/layer.ts';
import { elementTarget, syntaxTarget } from '../catalog/scope.ts';
import type { SyntaxKey } from '../config-schema/config.ts';
import { definitionOf } from '../modules/types.ts';
import type { Inspect, InspectedDocument } from '../plan/inspect.ts';
import type { CurrentCatalog, PlannedDocument } from '../plan/plan-document.ts';
import { describeName } from '../plan/reference.ts';
import { documentRows, labelOf, layerRows, usedBy, type Row } from '../plan/rows.ts';
import { declarationOf } from '../props/read-props.ts';
import { Diagnostic } from '../shared/diagnostic.ts';
import { isComponentName } from '../shared/identifiers.ts';
import { ANY_TEXT } from '../shared/names.ts';
import { displayPath, isFile } from '../shared/paths.ts';
import type { Answers, Item, ShownProblem } from './protocol.ts';

const SHOWN = 50;

/** Answers the app's questions about the documents of one page. */
export class Answerer {
  readonly #site: CurrentCatalog;
  readonly #inspect: Inspect;
  readonly #planned = new Map<string, PlannedDocument>();

  constructor(site: CurrentCatalog, inspect: Inspect) {
    this.#site = site;
    this.#inspect = inspect;
  }

  /** Is told of each document that is planned for a page. */
  add(document: PlannedDocument): void {
    this.#planned.set(document.file, document);
  }

  /** From the plans that the page was made with. */
  async problems(files: string[]): Promise<Answers['problems']> {
    const { config, site } = this.#site.catalog;
    const problems = new Map<string, ShownProblem>();
    for (const { plan, warnings } of files.flatMap((file) => this.#planned.get(file) ?? [])) {
      const unknown = config.unknownTags === 'ignore' ? [] : plan.unknown;
      for (const diagnostic of [...unknown.map((item) => item.diagnostic), ...warnings]) {
        const { place, hint } = diagnostic;
        const where =
          typeof place === 'object' ? { file: displayPath(site.root, place.file), line: place.line } : {};
        problems.set(diagnostic.message, { ...where, headline: diagnostic.headline(site.root), hint });
      }
    }
    return [...problems.values()];
  }

  async documents(files: string[]): Promise<Answers['documents']> {
    const { catalog } = this.#site;
    const { site } = catalog;
    const documents = await Promise.all(
      files.map(async (file) => {
        if (file === ANY_TEXT) return { file, isString: true, items: (await this.search([file], '')).items };
        const document = await this.#inspect(file);
        if (document instanceof Diagnostic) return [];
        const rows = await documentRows(catalog, document, usedBy(document));
        const used = rows.filter((row) => row.used).map((row) => this.#usedItem(document, row, rows));
        return { file: displayPath(site.root, document.file), items: await Promise.all(used) };
      }),
    );
    return documents.flat();
  }

  /** Only the names that are shown are traced, so thousands cost little. */
  async search(files: string[], query: string): Promise<Answers['search']> {
    const { catalog } = this.#site;
    const layers = await this.#layersOf(files);
    // `<Chart.Ba` looks for `chart`, and then among its members. "key-cap" finds `KeyCap`.
    const [root = '', member] = query.split('.').map(searchForm);
    const names = namesIn(layers)
      .filter((name) => searchForm(name).includes(root) && !catalog.config.provided.has(name))
      .toSorted((a, b) => a.length - b.length || (a < b ? -1 : 1));
    const found = await Promise.all(names.slice(0, SHOWN).map((name) => this.#itemsOfName(layers, name)));
    const items = found
      .flat()
      .filter(
        ({ label }) =>
          member === undefined || (label.includes('.') && searchForm(label.split('.')[1]!).includes(member)),
      );
    return { items: items.slice(0, SHOWN), total: items.length + Math.max(0, names.length - SHOWN) };
  }

  /** A page with no document has the names that any document would. */
  async #layersOf(files: string[]): Promise<Layer[]> {
    const { catalog } = this.#site;
    const { site } = catalog;
    const heads = files.map((file) => ({ file, frontmatter: this.#planned.get(file)?.frontmatter ?? {} }));
    const asked = heads.length > 0 ? heads : [{ file: `${site.srcDir}/index.mdx`, frontmatter: {} }];
    const scopes = await Promise.all(asked.map((head) => catalog.scopeOf(head)));
    return [...new Set(scopes.flatMap((scope) => scope.layers))];
  }

  /** The component of a name, or each of its members, or the value that it stands for. */
  async #itemsOfName(layers: Layer[], name: string): Promise<Item[]> {
    const { catalog } = this.#site;
    const row = await this.#rowOfName(layers, name);
    if (!row) return [];
    const item = this.#item(row);
    if (row.fault) return [item];
    if (!isComponentName(name)) return [{ ...item, example: await printValueExample(catalog, layers, name) }];
    return (await describeName(catalog, layers, name)).map((reference) => ({
      ...item,
      label: reference.name,
      reference,
      example: reference.example,
    }));
  }

  async #rowOfName(layers: Layer[], name: string): Promise<Row | undefined> {
    const layer = layers.find(({ names, kits }) => names.has(name) || kits.has(name));
    const rows = layer
      ? await layerRows(this.#site.catalog, layer, (other) => other === name, { layers })
      : [];
    return rows.find(({ kind }) => kind === 'name' || kind === 'members');
  }

  async #usedItem({ scope }: InspectedDocument, row: Row, all: Row[]): Promise<Item> {
    const { kind, name, specifier, stopped } = row;
    const { layers } = scope;
    const target =
      kind === 'element' ? elementTarget(scope, name) : syntaxTarget(scope, `${kind}:${name}` as SyntaxKey);
    // The options may give a directive or an element its component by name, and the row then has no file.
    const component = kind === 'name' ? name : target && 'value' in target ? target.value : undefined;
    const { source = row.source, module } =
      (kind !== 'name' && component && (await this.#rowOfName(layers, component))) || row;
    const references = component ? await describeName(this.#site.catalog, layers, component) : [];
    const shadowed = all.filter((other) => other.kind === kind && other.name === name && other !== row);
    return {
      ...this.#item({ ...row, source, module }),
      reference: isComponentName(component ?? '')
        ? references.find((other) => other.name === component)
        : undefined,
      notes: [
        ...shadowed.map(
          (other) => `Shadows ${other.module ?? other.source ?? 'another'}, from ${other.rule}.`,
        ),
        ...(stopped ? [`Imported from '${specifier}': ${stopped}.`] : []),
      ],
    };
  }

  #item(row: Row): Item {
    const { source = row.fault ?? '', rule, island } = row;
    const file = isFile(`${this.#site.catalog.site.root}/${source}`) ? source : undefined;
    return { label: labelOf(row), source: row.module ?? source, file, rule, island, notes: [] };
  }
}

function searchForm(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** `{year}` for a value, and `{km()}` for a function. */
async function printValueExample(catalog: Catalog, layers: Layer[], name: string): Promise<string> {
  const resolved = await catalog.lookUp({ layers }, name);
  const isFunction =
    resolved && declarationOf(catalog.graph, definitionOf(resolved.route))?.code !== undefined;
  return isFunction ? `{${name}()}` : `{${name}}`;
}
