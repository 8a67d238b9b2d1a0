import picomatch from 'picomatch';
import { posix } from 'node:path';
import { Catalog } from '../../catalog/catalog.ts';
import { Diagnostic, type Diagnostics, type Location } from '../../shared/diagnostic.ts';
import { NAME } from '../../shared/names.ts';
import { readText } from '../../shared/paths.ts';
import { LineIndex } from '../../shared/text.ts';

/** The files that are no documents, and that import a renamed one or `<Markdown>`. Their owner must change them. */
export async function findOtherUsers(
  { files, graph, site }: Catalog,
  renamed: ReadonlySet<string>,
  documents: ReadonlySet<string>,
): Promise<Diagnostics> {
  const found: Diagnostics = { errors: [], warnings: [] };
  for (const file of files.inSource.filter((path) => /\.(?:astro|mdx|vue|svelte|m?[jt]sx?)$/.test(path))) {
    const text = readText(file);
    const placeOf = (offset: number): Location => ({ file, ...new LineIndex(text).pointAt(offset) });
    const component = text.search(new RegExp(`(?<=['"])${NAME}/components['"]`));
    if (component !== -1) {
      found.warnings.push(
        new Diagnostic(
          placeOf(component),
          'This file imports <Markdown>, which needs the package.',
          'Keep the package, or render that text in another way.',
        ),
      );
    }
    const imports = documents.has(file)
      ? []
      : text.matchAll(/(?<=\b(?:from|import|glob)\s*(?:<[^>]*>)?\(?\s*\[?\s*['"])[^'"]+\.md(?=['"?])/g);
    for (const { 0: specifier, index } of imports) {
      const pattern = specifier.startsWith('/') ? site.root + specifier : posix.join(file, '..', specifier);
      const id = await graph.resolve(specifier, file);
      if (!(id && renamed.has(id)) && ![...renamed].some((other) => picomatch.isMatch(other, pattern))) {
        continue;
      }
      found.errors.push(
        new Diagnostic(
          placeOf(index),
          `'${specifier}' leads to a file that becomes .mdx.`,
          'Change its ending to match.',
        ),
      );
    }
  }
  return found;
}
