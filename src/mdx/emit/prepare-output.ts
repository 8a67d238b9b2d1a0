import { RUNTIME } from '../../astro/runtime-files.ts';
import { tagOfUse, type Facts, type Use } from '../../plan/facts.ts';
import type { Plan } from '../../plan/plan.ts';
import { variableOfTag } from '../../plan/variable-of-tag.ts';
import { propertyKey, quote, rootOf } from '../../shared/identifiers.ts';
import { groupBy } from '../../shared/maps.ts';
import { errorFields } from '../../shared/to-astro-error.ts';

/** A plan, with all that is decided about the code that carries it out. */
export interface MdxOutput {
  plan: Plan;
  facts: Facts;
  /**
   * The variables that go by another name, so that their tags are looked up in the `components` map. There they are
   * only the default, and one that is passed to `<Content components={…} />` wins.
   */
  privateNames: ReadonlyMap<string, string>;
  /** What we add to the document's `components` export, as code. */
  entries: string[];
  /** The import of what explains a missing tag, if there is one. */
  helperImport?: string;
}

interface OutputOptions {
  /** Whether a component of this name may be passed as a prop. */
  mayBePassed: (name: string) => boolean;
  /** The site's root, if a tag that is neither supplied nor passed is to fail with our message and not with MDX's. */
  explainsFrom?: string;
}

const MISSING = '__missingComponent';

export function prepareOutput(
  plan: Plan,
  facts: Facts,
  { mayBePassed, explainsFrom }: OutputOptions,
): MdxOutput {
  // An export that another plugin made as a syntax tree has no text to add keys to.
  const hasMap = !facts.own?.isGenerated;
  const privateNames = choosePrivateNames(plan, facts, (name) => hasMap && mayBePassed(name));
  const missing = hasMap && explainsFrom !== undefined ? missingEntries(plan, facts, explainsFrom) : [];
  const elements = [...plan.elements].map(([key, variable]) =>
    // The document may declare its variable further down.
    facts.declared.has(variable)
      ? getter(key, variable)
      : `${propertyKey(key)}: ${privateNames.get(variable) ?? variable}`,
  );
  // A component may import the document that uses it, and is then not there yet.
  const defaults = [...privateNames].map(([name, variable]) => getter(name, variable));
  return {
    plan,
    facts,
    privateNames,
    entries: [...elements, ...defaults, ...missing],
    helperImport: missing[0] && `import { missingComponent as ${MISSING} } from ${quote(RUNTIME)};`,
  };
}

function getter(key: string, value: string): string {
  return `get ${propertyKey(key)}() { return ${value}; }`;
}

/** Picks our variables that a tag in the text asks for by name. The map does not reach into exports, nor to islands. */
function choosePrivateNames(
  plan: Plan,
  facts: Facts,
  mayBePassed: (name: string) => boolean,
): Map<string, string> {
  const ours = new Set([...plan.imports.map(({ local }) => local), ...plan.constants.keys()]);
  const variableOf = (use: Use): string => rootOf(variableOfTag(plan, tagOfUse(use), false)!);
  const plainTags = [
    ...facts.uses.filter(({ isTag, island }) => isTag && !island).map(variableOf),
    ...[...plan.syntax].flatMap(([key, variable]) => (facts.syntax.get(key) ? [] : variable)),
  ];
  const inExports = new Set(facts.uses.filter(({ inEsm }) => inEsm).map(variableOf));
  const taken = new Set([...ours, ...facts.declared, ...facts.uses.map(({ name }) => name)]);
  const names = new Map<string, string>();
  for (const name of new Set(plainTags)) {
    if (!ours.has(name) || inExports.has(name) || !mayBePassed(name)) continue;
    let variable = `Default${name}`;
    while (taken.has(variable)) variable += '_';
    taken.add(variable);
    names.set(name, variable);
  }
  return names;
}

/** For each unknown tag, a component that fails with its place and its cure. One that is passed takes its place. */
function missingEntries({ unknown }: Plan, { uses }: Facts, root: string): string[] {
  return Array.from(
    groupBy(unknown, ({ name }) => name),
    ([name, [first]]) => {
      const members = uses.flatMap((use) => (use.name === name ? use.members : []));
      return getter(
        name,
        `${MISSING}(${JSON.stringify(errorFields(root, [first!.diagnostic]))}, ${JSON.stringify(members)})`,
      );
    },
  );
}
