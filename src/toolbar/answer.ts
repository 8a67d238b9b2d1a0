import type { Layer } from '../catalog/layer.ts';
import type { Inspect, Inspected } from '../plan/inspect.ts';
import type { PlannedDocument } from '../plan/plan-document.ts';
import { documentRows, labelOf, layerRows, usedBy, type Row } from '../plan/rows.ts';
import type { Session } from '../plan/session.ts';
import { Diagnostic } from '../shared/diagnostic.ts';
import { displayPath, isFile } from '../shared/paths.ts';
import type { Answers, Item, Problem } from './protocol.ts';

const SHOWN = 50;

/** Answers the app's questions about the documents of one page. */
export class Answerer {
  readonly #session: Session;
  readonly #inspect: Inspect;
  readonly #planned = new Map<string, PlannedDocument>();

  constructor(session: Session, inspect: Inspect) {
    this.#session = session;
    this.#inspect = inspect;
    session.on('planned', (document) => this.#planned.set(document.file, document));
  }

  /** From the plans that the page was made with. */
  async problems(files: string[]): Promise<Answers['problems']> {
    const { config, site } = this.#session;
    const problems = new Map<string, Problem>();
    for (const { plan, warnings } of files.flatMap((file) => this.#planned.get(file) ?? [])) {
      const unknown = config.unknownTags === 'ignore' ? [] : plan.unknown;
      for (const fault of [...unknown.map((item) => item.fault), ...warnings]) {
        const { place, hint } = fault;
        const where =
          typeof place === 'object' ? { file: displayPath(site.root, place.file), line: place.line } : {};
        problems.set(fault.message, { ...where, headline: fault.headline(site.root), hint });
      }
    }
    return [...problems.values()];
  }

  async documents(files: string[]): Promise<Answers['documents']> {
    const { catalog, site } = this.#session;
    const documents = (await Promise.all(files.map((file) => this.#inspect(file)))).filter(
      (document): document is Inspected => !(document instanceof Diagnostic),
    );
    return Promise.all(
      documents.map(async (document) => {
        const rows = await documentRows(catalog, document, usedBy(document));
        return {
          file: displayPath(site.root, document.file),
          items: rows.filter(({ used }) => used).map((row) => this.#item(row, rows)),
        };
      }),
    );
  }

  /** Only the names that are shown are traced, so thousands cost little. */
  async search(files: string[], query: string): Promise<Answers['search']> {
    const { catalog } = this.#session;
    const text = query.trim().toLowerCase();
    const owners = new Map<string, Layer>();
    for (const layer of await this.#layersOf(files)) {
      for (const name of layer.names.keys()) {
        if (!owners.has(name) && name.toLowerCase().includes(text) && !catalog.config.provided.has(name)) {
          owners.set(name, layer);
        }
      }
    }
    const shown = new Set(
      [...owners.keys()].toSorted((a, b) => a.length - b.length || (a < b ? -1 : 1)).slice(0, SHOWN),
    );
    const wanted = (name: string, layer: Layer): boolean => shown.has(name) && owners.get(name) === layer;
    const rows = (
      await Promise.all([...new Set(owners.values())].map((layer) => layerRows(catalog, layer, wanted)))
    ).flat();
    const winners = [...shown].flatMap(
      (name) => rows.find((row) => row.kind === 'name' && row.name === name) ?? [],
    );
    return { items: winners.map((row) => this.#item(row, [])), total: owners.size };
  }

  /** A page with no document has the names that any document would. */
  async #layersOf(files: string[]): Promise<Layer[]> {
    const { catalog, site } = this.#session;
    const heads = files.map((file) => ({ file, frontmatter: this.#planned.get(file)?.frontmatter ?? {} }));
    const asked = heads.length > 0 ? heads : [{ file: `${site.srcDir}/index.mdx`, frontmatter: {} }];
    const scopes = await Promise.all(asked.map((head) => catalog.scopeOf(head)));
    return [...new Set(scopes.flatMap((scope) => scope.layers))];
  }

  #item(row: Row, all: Row[]): Item {
    const { source = row.fault ?? '', rule, specifier, stopped } = row;
    const shadowed = all.filter(
      (other) => other.kind === row.kind && other.name === row.name && other !== row,
    );
    return {
      label: labelOf(row),
      source: row.module ?? source,
      file: isFile(`${this.#session.site.root}/${source}`) ? source : undefined,
      rule,
      notes: [
        ...shadowed.map(
          (other) => `Shadows ${other.module ?? other.source ?? 'another'}, from ${other.rule}.`,
        ),
        ...(stopped ? [`Imported from '${specifier}': ${stopped}.`] : []),
      ],
    };
  }
}
