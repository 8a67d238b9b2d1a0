import { Catalog } from '../../catalog/catalog.ts';
import { prepareOutput, type MdxOutput } from '../../mdx/emit/prepare-output.ts';
import { printHeader } from '../../mdx/emit/print-code.ts';
import { displacesComponents, rewriteCode } from '../../mdx/emit/rewrite-code.ts';
import { isDeclared, packageNameIn } from '../../modules/manifest.ts';
import { DETOUR } from '../../modules/name-module.ts';
import type { Facts } from '../../plan/facts.ts';
import type { InspectedDocument } from '../../plan/inspect.ts';
import { planImports } from '../../plan/plan-imports.ts';
import type { Plan } from '../../plan/plan.ts';
import { Diagnostic } from '../../shared/diagnostic.ts';
import { isInstalled } from '../../shared/paths.ts';
import { applyEdits, insertion, lineEndOf, type TextEdit } from '../../shared/text.ts';
import { splitKey } from '../../syntax/claims.ts';
import type { OpenSite } from '../open-site.ts';
import { restyle } from '../rewrite/code-style.ts';
import type { Rewrite } from '../rewrite/rewrite-files.ts';
import { HEAD, styleFor } from './code-header.ts';
import { ejectIslands } from './eject-islands.ts';
import { ejectPictures } from './eject-pictures.ts';

/** Writes into a document what the build would add to it, as far as imports and exports can say it. */
export async function ejectImports(site: OpenSite, document: InspectedDocument): Promise<Rewrite> {
  const { text, file } = document;
  const style = styleFor(site, document);
  const { catalog } = site.session;
  const { graph } = catalog;
  const { facts, errors } = expressibleFacts(document);
  const plan = await planImports(catalog, document, facts, { isForEject: true });
  const output = await ejectOutput(catalog, plan, facts);
  for (const { id, specifier, local } of plan.imports) {
    const name = packageNameIn(specifier);
    const isUndeclared = name !== undefined && isInstalled(graph.root, id) && !isDeclared(graph, name);
    if (!isUndeclared && !specifier.includes('/node_modules/') && !specifier.startsWith(DETOUR)) continue;
    const problem = `The import of ${local} leads to ${graph.display(id)} by a way that another install may not have.`;
    errors.push(
      new Diagnostic({ file }, problem, 'Add its package to your own dependencies, and import it by name.'),
    );
  }

  const lineEnd = lineEndOf(text);
  const joinBlocks = (blocks: string[]): string =>
    restyle(blocks.join('\n\n'), style).replace(/\r?\n/g, lineEnd);
  const edits = document.blocks.flatMap(({ start, value }, index): TextEdit[] => {
    const blocks = rewriteCode({ holder: { type: 'mdxjsEsm', value } }, output);
    if (!blocks) return [];
    // The export gets a blank line above it. One that had it gets another, so that `prune` can tell the two apart.
    const above = document.blocks[index - 1];
    const follows = above && !text.slice(above.start + above.value.length, start).trim();
    const gap = follows && value.startsWith('export const components') ? lineEnd : '';
    return [{ start, end: start + value.length, text: gap + blocks.join(lineEnd + lineEnd) }];
  });
  const header = joinBlocks(printHeader(output));
  if (header) {
    const head = HEAD.exec(text)![0];
    const joinsBlock =
      document.blocks[0]?.start === head.length && !header.includes('export const components') && !facts.own;
    const before = /(?:^\uFEFF?|\n)$/.test(head) ? '' : lineEnd;
    edits.unshift(insertion(head.length, before + header + lineEnd.repeat(joinsBlock ? 1 : 2)));
  }
  const pictures = ejectPictures(document, plan);
  return {
    text: applyEdits(text, [...edits, ...pictures.edits, ...ejectIslands(document)]),
    errors: [...errors, ...pictures.errors, ...plan.errors],
  };
}

/** Leaves out, with an error for each, whatever the build does by changing the text and not just its imports. */
function expressibleFacts({ file, facts, plan }: InspectedDocument): { facts: Facts; errors: Diagnostic[] } {
  const errors: Diagnostic[] = [];
  const report = (problem: string, hint: string): void =>
    void errors.push(new Diagnostic({ file }, problem, hint));
  for (const [key, component] of plan.syntax) {
    const [kind, name] = splitKey(key);
    report(
      `Its ${kind} \`${name}\` could not be written as a tag.`,
      `Import ${component}, and write its tag there.`,
    );
  }
  for (const tag of plan.typedElements) {
    report(
      `Without \`explicitTags\`, its typed <${tag}> tags are plain HTML.`,
      'Write the component in their place.',
    );
  }
  for (const name of plan.tagNames.keys()) {
    report(
      `It uses both <${name}> and JavaScript's own ${name}.`,
      'Import the component under another name, and rename its tags.',
    );
  }
  for (const tag of plan.memberRoots.keys()) {
    report(
      `It uses both <${tag}> and the component that has the kit's name.`,
      "Import the kit's index under another name, and rename these tags.",
    );
  }
  const lacksName =
    displacesComponents(prepareOutput(plan, facts, { mayBePassed: () => false })) && !facts.own;
  if (lacksName) {
    report(
      'Its element overrides need the name `components`, which it has taken.',
      'Rename its variable, then run this again.',
    );
  }

  const uses = facts.uses.filter(
    ({ name, members }) => !plan.tagNames.has(name) && !plan.memberRoots.has(`${name}.${members[0]}`),
  );
  const elements = lacksName ? new Set<string>() : facts.elements;
  // The pictures of a directive have no tag to go into.
  const pictures = facts.pictures.filter(({ tag }) => !tag.includes(':'));
  return {
    facts: { ...facts, uses, elements, pictures, typedElements: new Set(), syntax: new Map() },
    errors,
  };
}

/** A plain import would beat a component that the site passes as a prop, so such a name goes into `components`. */
async function ejectOutput(catalog: Catalog, plan: Plan, facts: Facts): Promise<MdxOutput> {
  const passed = await catalog.passedComponents();
  // The tag of an island would have to be renamed.
  const isIsland = (name: string): boolean =>
    plan.islands.has(name) || facts.uses.some((use) => use.name === name && use.island);
  return prepareOutput(plan, facts, { mayBePassed: (name) => passed.has(name) && !isIsland(name) });
}
