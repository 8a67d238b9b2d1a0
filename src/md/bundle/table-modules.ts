import { posix } from 'node:path';
import type { Site } from '../../catalog/site-files.ts';
import { generateModule, type GeneratedModule } from '../../modules/generated-module.ts';
import { printImport } from '../../modules/print-imports.ts';
import type { PlannedImport } from '../../plan/plan.ts';
import type { NeededComponent } from '../../runtime/page/needs.ts';
import { quote } from '../../shared/identifiers.ts';
import { remember } from '../../shared/maps.ts';
import { AS_URL, isImage } from '../../shared/pictures.ts';

/** A module that a table refers to: an image, or a generated one with one component as its default export. */
interface TableModule {
  id: string;
  /** It and, for an island, the wrapper behind it. */
  generated: GeneratedModule[];
  /** What the generated module passes on, if that is all that it does. */
  imported?: Pick<PlannedImport, 'name' | 'specifier'>;
}

/** Numbers the modules of any number of tables, so that each component has one module however many use it. */
export class TableModules {
  readonly list: TableModule[] = [];
  /** The file from which their imports are written. The generated modules seem to lie beside it. */
  readonly importer: string;
  readonly #folder: string;
  readonly #numbers = new Map<string, number>();

  constructor(importer: string) {
    this.importer = importer;
    this.#folder = posix.dirname(importer);
  }

  get generated(): GeneratedModule[] {
    return this.list.flatMap(({ generated }) => generated);
  }

  ofPicture({ id }: PlannedImport): number {
    return this.#number(id, () => ({ id: isImage(id) ? id : id + AS_URL, generated: [] }));
  }

  /** Its default export is the partial's `getHeadings`. */
  ofPartial(file: string): number {
    return this.#ofCode('headings', `export { getHeadings as default } from ${quote(file)};`);
  }

  ofEffect(specifier: string): number {
    return this.#ofCode('styles', `import ${quote(specifier)};\nexport default null;`);
  }

  ofComponent(imported: PlannedImport): number {
    return this.#ofCode(imported.local, `${printImport(imported, 'Component')}\nexport default Component;`, {
      imported,
    });
  }

  /** Astro's compiler does all that an island needs. The wrapper holds nothing that an author wrote but the directive. */
  ofIsland(imported: PlannedImport, path: string[], { directive, slots = 0 }: NeededComponent): number {
    const { local } = imported;
    const tag = [local, ...path].join('.');
    const fills = Array.from(
      { length: slots },
      (_, index) => `<Fragment slot={slots[${index}]}><slot name="slot${index}" /></Fragment>`,
    );
    const code = `---\n${printImport(imported, local)}\nconst { props, slots } = Astro.props;\n---\n<${tag} ${directive} {...props}>${fills.join('')}</${tag}>`;
    const wrapper = generateModule(this.#folder, local, 'astro', code);
    // The compiler drops the import of a `client:only` island, and Astro would give its styles to every page that
    // renders any entry. This import is never run, but ties them to this module.
    const styles =
      directive === 'client:only' ? `\nexport const load = () => import(${quote(imported.specifier)});` : '';
    return this.#ofCode(local, `export { default } from ${quote(wrapper.id)};${styles}`, {
      generated: [wrapper],
    });
  }

  #ofCode(name: string, code: string, { generated = [], imported }: Partial<TableModule> = {}): number {
    return this.#number(code, () => {
      const module = generateModule(this.#folder, name, 'js', code);
      return { id: module.id, generated: [module, ...generated], imported };
    });
  }

  #number(key: string, make: () => TableModule): number {
    return remember(this.#numbers, key, () => this.list.push(make()) - 1);
  }
}

/** The file that the generated modules of a site seem to lie beside. */
export function importerOf({ root }: Site): string {
  return `${root}/.astro/components/index.js`;
}
