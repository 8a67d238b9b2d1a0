import { Catalog } from '../../catalog/catalog.ts';
import { servesLoaders, type Config } from '../../config-schema/config.ts';
import { ModuleGraph } from '../../modules/module-graph.ts';
import { claimsIn } from '../../plan/find-claims.ts';
import { readDocument, type InspectedDocument } from '../../plan/inspect.ts';
import { findPartials, isSuppliedAsPartial } from '../../plan/partials.ts';
import { bodyStartOf } from '../../plan/skim-document.ts';
import { mayBePartial } from '../../runtime/partials/markdown-partial.ts';
import { completeElements } from '../../runtime/render/raw-html.ts';
import { attempt, Diagnostic } from '../../shared/diagnostic.ts';
import { applyEdits, insertion, type TextEdit } from '../../shared/text.ts';
import { blankCode } from '../../syntax/blank-code.ts';
import { scan } from '../../syntax/scan/scan.ts';
import type { OpenSite } from '../open-site.ts';
import type { Invocation } from '../parse-arguments.ts';
import { printDiagnostics } from '../report.ts';
import { verifyWritable } from '../rewrite/replace-file.ts';
import { carryOut, planRewrites, type Outcome, type Rewrite } from '../rewrite/rewrite-files.ts';
import { ejectImports } from './eject-imports.ts';
import { findCompounds } from './eject-islands.ts';
import { syntaxAsTags } from './eject-syntax.ts';
import { findOtherUsers } from './other-users.ts';
import { toMdx } from './to-mdx.ts';

const IMPORT_OF_MD = /^import\b[^'"]*['"]([^'"]+\.md)(?=['"])/gm;

/** Writes into each document what the build would add to it, so that the site is the same without us. */
export async function eject(
  site: OpenSite,
  files: string[],
  { toMdx: renames, write }: Invocation,
): Promise<boolean> {
  const { catalog } = site.session;
  site.warnings.push(...optionsLostByEject(catalog.config));
  const outcomes = await planRewrites(site, files, async (document) => {
    const compounds = findCompounds(document);
    if (compounds.length > 0) return { text: document.text, errors: compounds };
    const partials = await findPartials(
      catalog,
      document.plan,
      document.facts.uses.map(({ name }) => name),
    );
    const notes = partials.size > 0 ? [new Diagnostic({ file: document.file }, ...PARTIALS_NOTE)] : [];
    const rewrite = document.file.endsWith('.mdx')
      ? ejectMdx(site, document)
      : ejectMarkdown(site, document, renames);
    return { ...(await rewrite), notes };
  });
  const renamed = new Set<string>();
  for (const { change } of outcomes) {
    if (change?.renameTo && !(await attempt(() => verifyWritable(change)))) renamed.add(change.file);
  }
  // A renamed file may be a partial, so the documents' imports of it are changed to match.
  const followed = outcomes.map((outcome, index) =>
    followRenames(catalog.graph, files[index]!, outcome, renamed),
  );
  const { errors, warnings } = await findOtherUsers(catalog, renamed, new Set(files));
  site.warnings.push(...warnings);
  const { isWell } = await carryOut(site, await Promise.all(followed), write);
  printDiagnostics(catalog.site.root, { errors, warnings: [] });
  return isWell && errors.length === 0;
}

const PARTIALS_NOTE = [
  "Without the package, the headings and footnotes of this file's partials may share ids with others on the page.",
  'See that the links to them still lead to the right place.',
] as const;

async function ejectMdx(site: OpenSite, document: InspectedDocument): Promise<Rewrite> {
  if (document.plan.syntax.size === 0) return ejectImports(site, document);
  const syntax = await syntaxAsTags(site, document);
  const converted = await site.inspect(document.file, syntax.convert(document.text));
  // Its imports are still written, with an error for each kind of syntax.
  if (converted instanceof Diagnostic) return ejectImports(site, document);
  const ejected = await ejectImports(site, converted);
  return { ...ejected, outline: converted.outline, errors: [...syntax.errors, ...ejected.errors] };
}

async function ejectMarkdown(
  site: OpenSite,
  document: InspectedDocument,
  renames: boolean,
): Promise<Rewrite> {
  const { file, text } = document;
  const needs = await whatItNeeds(site.session.catalog, document);
  if (!needs) return { text, errors: [] };
  if (renames) return toMdx(site, document);
  return {
    text,
    errors: [
      new Diagnostic(
        { file },
        `A .md file cannot ${needs}.`,
        'Add --to-mdx, which makes an .mdx file of it.',
      ),
    ],
  };
}

/** What a `.md` file relies on us for, if anything. */
async function whatItNeeds(
  catalog: Catalog,
  { file, text, scope, frontmatter, plan }: InspectedDocument,
): Promise<string | undefined> {
  const { supplied, kits, elements, syntax, pictures } = plan;
  const names = new Set([...supplied.keys(), ...kits.keys(), ...elements.values(), ...syntax.values()]);
  if (names.size + pictures.size > 0) {
    return `import ${[...names, ...(pictures.size > 0 ? ['pictures'] : [])].join(', ')}`;
  }
  if (mayBePartial(text) && (await isSuppliedAsPartial(catalog, scope, file))) {
    return 'take props or children';
  }
  const claims = { ...(await claimsIn(catalog, scope, text)), frontmatter };
  const { pieces, edits } = scan(text, bodyStartOf(text), 'md', claims);
  const prose = blankCode(text, bodyStartOf(text), 'md');
  const isJsx = pieces.length + edits.length > 0 || completeElements(prose) !== prose;
  return isJsx ? 'have HTML or comments that are written as in MDX' : undefined;
}

async function followRenames(
  graph: ModuleGraph,
  file: string,
  outcome: Outcome,
  renamed: ReadonlySet<string>,
): Promise<Outcome> {
  const { change } = outcome;
  const text = change?.after ?? (file.endsWith('.mdx') ? readDocument(file) : '');
  if (text instanceof Diagnostic) return outcome;
  const edits: TextEdit[] = [];
  for (const { 0: start, 1: specifier, index } of blankCode(text, bodyStartOf(text), 'mdx').matchAll(
    IMPORT_OF_MD,
  )) {
    const id = await graph.resolve(specifier!, file);
    if (id && renamed.has(id)) edits.push(insertion(index + start.length, 'x'));
  }
  if (edits.length === 0) return outcome;
  return { ...outcome, change: { file, before: text, ...change, after: applyEdits(text, edits) } };
}

/** A warning for each option in use that changes pages in a way that no import can stand for. */
function optionsLostByEject(config: Config): Diagnostic[] {
  const lost = [
    config.unwrapImages && ['unwrapImages', 'a picture that stands alone gets its paragraph back'],
    config.partialHeadings && ['partialHeadings', "a partial's headings leave the table of contents"],
    servesLoaders(config) && [
      'markdown.loaders',
      'text with no file has no components, and there is no <Markdown>',
    ],
  ].filter((item) => item !== false);
  return lost.map(
    ([option, result]) =>
      new Diagnostic(
        option,
        `No import can stand for this option. Without the package, ${result}.`,
        'Keep the package if you need that.',
      ),
  );
}
