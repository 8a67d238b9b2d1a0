import { posix } from 'node:path';
import type { Catalog } from '../../catalog/catalog.ts';
import { printImport } from '../../modules/print-imports.ts';
import type { Reference, Route } from '../../modules/types.ts';
import type { InspectedDocument } from '../../plan/inspect.ts';
import { Diagnostic, unlessBroken } from '../../shared/diagnostic.ts';
import { rootOf } from '../../shared/identifiers.ts';
import { NAME } from '../../shared/names.ts';
import { isAbsolute, isInside, isInstalled, realPath, relativePath } from '../../shared/paths.ts';
import { isImage } from '../../shared/pictures.ts';
import { openSite, type SiteLocation } from '../open-site.ts';
import { usedComponents } from '../uses/used-components.ts';

/** JavaScript with the imports that a careful author would have written. */
export interface KnipImports {
  /** By file, for `.mdx` and `.md` alike. */
  ofDocuments: Map<string, string>;
  /** Those of all `.md` files together. They start at the root, and so do the next. */
  ofMarkdown: string;
  /** Those of the names that text with no file may use. */
  ofLoaders: string;
}

type KnipImport = Pick<Reference, 'name' | 'specifier'>;

/** Reads the whole site at once, as Knip does not say when it is done. Gives nothing for a site that does not use us. */
export async function importsForKnip(location: SiteLocation): Promise<KnipImports | undefined> {
  const site = await openSite(location);
  if (site instanceof Diagnostic) {
    if (site.code === 'no-call') return undefined;
    // Knip would call live components unused, and `--fix` would remove them.
    throw new Error(`[${NAME}] ${site.describe(location.root)}`);
  }
  try {
    const { catalog } = site.session;
    const ofDocuments = new Map<string, string>();
    const ofLoaders = await allowedToLoaders(catalog);
    const ofMarkdown = [...ofLoaders];
    for (const file of site.session.catalog.findDocuments().map(realPath)) {
      const document = await site.inspect(file);
      // MDX elsewhere may belong to another tool.
      if (document instanceof Diagnostic && !isInside(catalog.site.srcDir, file)) continue;
      if (document instanceof Diagnostic) throw new Error(`[${NAME}] ${document.describe(location.root)}`);
      const imports = await importsOfDocument(catalog, document);
      if (file.endsWith('.md')) ofMarkdown.push(...imports);
      // In production mode Knip does not read the Astro config, so a document has the loaders' names too.
      const code = printUses([...imports, ...ofLoaders], posix.dirname(file));
      ofDocuments.set(file, `${ownImports(document)}\n${code}`);
    }
    const { root } = catalog.site;
    return {
      ofDocuments,
      ofMarkdown: printUses(ofMarkdown, root),
      ofLoaders: printUses(ofLoaders, root),
    };
  } finally {
    await site.close();
  }
}

async function importsOfDocument(catalog: Catalog, document: InspectedDocument): Promise<KnipImport[]> {
  const {
    plan,
    facts,
    frontmatter: { layout },
    file,
  } = document;
  const used = (await usedComponents(catalog, document)).filter(
    ({ name }) => !facts.declared.has(rootOf(name)),
  );
  const pictures = plan.imports.filter(
    ({ id, local }) => isImage(id) && [...plan.pictures.values()].includes(local),
  );
  const layoutFile = typeof layout === 'string' ? await catalog.graph.resolve(layout, file) : undefined;
  return [
    ...used.map((component) => importOf(catalog, component)),
    ...[...pictures.map(({ id }) => id), ...(layoutFile ? [layoutFile] : [])].map((specifier) => ({
      specifier,
      name: 'default',
    })),
  ];
}

/** A package goes by its name, so that Knip sees the dependency. A file of the site goes by its path. */
function importOf(
  { graph }: Catalog,
  { reference, route }: { reference: Reference; route: Route },
): KnipImport {
  const { id } = route.steps[0];
  return {
    name: reference.name,
    specifier: isAbsolute(id) && !isInstalled(graph.root, id) ? id : reference.specifier,
  };
}

async function allowedToLoaders(catalog: Catalog): Promise<KnipImport[]> {
  const imports: KnipImport[] = [];
  for (const allowed of Object.values((catalog.config.markdown || undefined)?.loaders ?? {})) {
    const scope = await catalog.loaderScope(allowed);
    for (const name of scope.layers.flatMap(({ names }) => [...names.keys()])) {
      const found = await unlessBroken(() => catalog.lookUp(scope, name));
      if (found) {
        imports.push(importOf(catalog, { ...found, reference: found.candidate.reference }));
      }
    }
  }
  return imports;
}

function ownImports({ blocks }: InspectedDocument): string {
  const code = blocks.map(({ value }) => value).join('\n');
  return (
    code
      .match(
        /^import\b[^'"]*['"][^'"]+['"]|^export\s*[{*][^'";]*\bfrom\s*['"][^'"]+['"]|\bimport\(['"][^'"]+['"]\)/gm,
      )
      ?.join('\n') ?? ''
  );
}

/** Each import with a use of it, or Knip would call the import unused. */
function printUses(imports: KnipImport[], folder: string): string {
  const distinct = new Map(imports.map((item) => [`${item.name} ${item.specifier}`, item]));
  return Array.from(distinct.values(), ({ name, specifier }, index) => {
    const local = `autoImport${index}`;
    const path = isAbsolute(specifier) ? `./${relativePath(folder, specifier)}` : specifier;
    return `${printImport({ name, specifier: path }, local)} void ${local};`;
  }).join('\n');
}
