import type { IslandRule, ListConfig, SyntaxKey } from '../config-schema/config.ts';
import { Diagnostic } from '../shared/diagnostic.ts';
import { rootOf } from '../shared/identifiers.ts';
import type { Layer, Target } from './layer.ts';

/** The names that a document may use. */
export interface Scope {
  /** Highest precedence first. */
  layers: Layer[];
  /** The sets that do not serve it. */
  missedSets: ListConfig[];
  /** Set for text with no file, which may be a stranger's: the names that `markdown.loaders` gives it. */
  loaders?: boolean | string[];
  /** It has no file, and `markdown.trusted` does not name its collection. */
  isUntrusted?: boolean;
  /** Why it has no layers, such as a directory file that does not parse. The document's plan reports that. */
  error?: Diagnostic;
}

export function overridesElements({ layers }: Pick<Scope, 'layers'>): boolean {
  return layers.some(({ elements }) => elements.size > 0);
}

/** What renders an element in a scope, unless that is HTML itself. */
export function elementTarget({ layers }: Scope, name: string): Target | undefined {
  const target = layers.find(({ elements }) => elements.has(name))?.elements.get(name);
  return target && 'isOff' in target ? undefined : target;
}

/** What the options call the component of an element, a fence, a directive or an alert. */
export function nameOfTarget(target: Target): string {
  return 'reference' in target ? target.name : target.value;
}

export function syntaxTarget({ layers }: Pick<Scope, 'layers'>, key: SyntaxKey): Target | undefined {
  return layers.find(({ syntax }) => syntax.has(key))?.syntax.get(key);
}

/** A tag as it is or, for a key such as `directive:tip`, the name of its component. */
export function componentName(scope: Pick<Scope, 'layers'>, tag: string): string {
  const target = syntaxTarget(scope, tag as SyntaxKey);
  return target ? nameOfTarget(target) : tag;
}

/** The default directive of a tag such as `Tabs.Root`, or of a fence, a directive or an alert, by its key. */
export function islandRule(scope: Pick<Scope, 'layers'>, tag: string): IslandRule | undefined {
  const name = componentName(scope, tag);
  const rules = scope.layers.map(({ list }) => list?.islands.get(name) ?? list?.islands.get(rootOf(name)));
  return rules.find((rule) => rule !== undefined) || undefined;
}

/** Whether what a highlighter makes of a code block can matter to a plan. */
export function overridesCode({ layers }: Scope): boolean {
  return layers.some(({ elements }) =>
    ['pre', 'code', 'span', 'div', 'figure', 'button'].some((name) => elements.has(name)),
  );
}
