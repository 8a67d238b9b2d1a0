import { Catalog } from '../../catalog/catalog.ts';
import { componentName } from '../../catalog/scope.ts';
import type { SyntaxKey } from '../../config-schema/config.ts';
import { printImport } from '../../modules/print-imports.ts';
import { definitionOf, type Definition, type Route } from '../../modules/types.ts';
import { claimsIn } from '../../plan/find-claims.ts';
import type { InspectedDocument } from '../../plan/inspect.ts';
import { planImports } from '../../plan/plan-imports.ts';
import type { Plan } from '../../plan/plan.ts';
import { formatOf } from '../../plan/skim-document.ts';
import { findDefinition } from '../../plan/variable-of-tag.ts';
import { Diagnostic, unlessBroken } from '../../shared/diagnostic.ts';
import { isComponentName } from '../../shared/identifiers.ts';
import { relativeSpecifier } from '../../shared/paths.ts';
import { lineEndOf } from '../../shared/text.ts';
import type { Claims } from '../../syntax/claims.ts';
import { directiveIn } from '../../syntax/written-tag.ts';
import type { OpenSite } from '../open-site.ts';
import { handImports, traceHandImport } from '../prune/hand-imports.ts';
import { insertHeader } from './code-header.ts';
import { syntaxToTags } from './syntax-to-tags.ts';

/** What it takes to write a document's fences, directives and alerts as tags. */
interface SyntaxAsTags {
  /** Gives the text with those tags, and with the imports that no name of its scope stands for. */
  convert(text: string): string;
  errors: readonly Diagnostic[];
}

export async function syntaxAsTags(site: OpenSite, document: InspectedDocument): Promise<SyntaxAsTags> {
  const { catalog } = site.session;
  const { file, scope, facts, text: source } = document;
  const ofSyntax = {
    ...facts,
    uses: [],
    elements: new Set<string>(),
    typedElements: new Set<string>(),
    pictures: [],
  };
  const taken = new Set([...facts.declared, ...facts.uses.map(({ name }) => name)]);
  const plan = await planImports(catalog, document, ofSyntax, { isForEject: true });
  const names = new Map<SyntaxKey, string>();
  const imports = new Set<string>();
  for (const [key, variable] of plan.syntax) {
    const definition = await findDefinition(catalog, plan, key);
    const known =
      definition && (await findNameFor(catalog, document, definition, [componentName(scope, key), variable]));
    let name = known ?? variable;
    if (definition && !known) {
      // A tag of the document means something else by this name.
      for (let count = 2; taken.has(name); count++) name = variable + count;
      imports.add(
        printImport(
          plan.imports.find(({ local }) => local === variable) ?? {
            ...definition,
            specifier: relativeSpecifier(file, definition.id),
          },
          name,
        ),
      );
    }
    names.set(key, name);
  }
  const conversion = {
    claims: withDirectives(await claimsIn(catalog, scope, source), document.plan),
    format: formatOf(file),
    lineEnd: lineEndOf(source),
    names,
  };
  const header = imports.size > 0 ? [[...imports].join('\n')] : [];
  return {
    convert: (text) => insertHeader(site, syntaxToTags(text, conversion), header),
    errors: plan.errors,
  };
}

/** A name by which the document has this component already, by its own import or from its scope. */
async function findNameFor(
  catalog: Catalog,
  document: InspectedDocument,
  wanted: Definition,
  guesses: string[],
): Promise<string | undefined> {
  const isSame = (route: Route | undefined): boolean => {
    const { id, name } = route ? definitionOf(route) : { id: undefined, name: undefined };
    return id === wanted.id && name === wanted.name;
  };
  for (const hand of handImports(document).filter(({ local }) => isComponentName(local))) {
    if (isSame((await traceHandImport(catalog.graph, document.file, hand))?.route)) return hand.local;
  }
  for (const name of guesses.filter((guess) => !document.facts.declared.has(guess))) {
    const resolved = await unlessBroken(() => catalog.lookUp(document.scope, name));
    if (isSame(resolved?.route)) return name;
  }
  return undefined;
}

/** The tag may get an import of its own, and `islands` would then not apply to it. */
function withDirectives(claims: Claims, { islands }: Plan): Claims {
  const rules = Array.from(claims.syntax, ([key, rule]) => {
    const island = directiveIn(rule.props) ? undefined : islands.get(key);
    return [
      key,
      island ? { ...rule, props: { ...rule.props, [island.directive]: island.value } } : rule,
    ] as const;
  });
  return { ...claims, syntax: new Map(rules) };
}
