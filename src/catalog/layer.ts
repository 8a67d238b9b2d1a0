import { htmlTagNames } from 'html-tag-names';
import type { ListConfig, Override, SyntaxKey } from '../config-schema/config.ts';
import type { Edge, Reference, Route } from '../modules/types.ts';
import type { Diagnostic, Place } from '../shared/diagnostic.ts';
import { append } from '../shared/maps.ts';
import { isReserved } from './reserved-names.ts';

/**
 * How a name got into a layer, strongest first:
 * - `listed`: written out, or the very name of a listed file;
 * - `derived`: a listed file's name put into PascalCase;
 * - `alias`: a listed file's name with its punctuation removed;
 * - `found`: by a glob or in a barrel.
 */
export const RANKS = ['listed', 'derived', 'alias', 'found'] as const;
type Rank = (typeof RANKS)[number];

/** One claim to a name. It is traced only when the name is asked for. */
export interface Candidate {
  name: string;
  rank: Rank;
  reference: Reference;
  /** `false` imports through the barrel. */
  direct?: boolean;
  /** The value is this key of the referenced object, read at run time. */
  key?: string;
  /** Bare imports of the file that holds the reference, which the document would otherwise miss. */
  bareImports?: Edge[];
  /** It turned up in a scanned file, so an error in it must not stand in the way of another candidate. */
  scanned?: boolean;
  /** The glob or folder in the options that found it, as written. */
  glob?: string;
  /**
   * What it is to a kit, which is a scanned folder with an index:
   * - `object`: the index's default export, an object literal of the kit's parts;
   * - `namespace`: all the index's exports;
   * - `part`: a short name, such as `Title` beside `CardTitle`.
   */
  kit?: 'object' | 'namespace' | 'part';
}

/** A candidate that was traced to its definition. */
export interface ResolvedComponent {
  candidate: Candidate;
  route: Route;
}

/** The component for an element or for syntax: a module's export, or a name to look up in the scope. */
export type Target = Candidate | Override;

/** The names of one rule: `imports`, a set, a layout or a directory file. */
export interface Layer {
  rule: Place;
  /** Set if the rule is in the options. */
  list?: ListConfig;
  names: Map<string, Candidate[]>;
  /** Where the `Title` of `<Card.Title>` comes from, if `Card` is a kit. */
  kits: Map<string, Candidate[]>;
  elements: Map<string, Target>;
  syntax: Map<SyntaxKey, Target>;
  /** For a file that a glob passed over, such as `logo.svg`: the name it would have, and how to get it. */
  hints: Map<string, string>;
  /** Entries that could not be read. Any name might have been among theirs. */
  errors: Diagnostic[];
}

export type Warn = (diagnostic: Diagnostic) => void;

export function emptyLayer(rule: Place): Layer {
  return {
    rule,
    names: new Map(),
    kits: new Map(),
    elements: new Map(),
    syntax: new Map(),
    hints: new Map(),
    errors: [],
  };
}

export function addCandidate(layer: Layer, candidate: Candidate): void {
  const { name, kit } = candidate;
  if (isReserved(name)) return;
  if (kit !== 'namespace') append(layer.names, name, candidate);
  if (kit === 'namespace' || kit === 'object') append(layer.kits, name, candidate);
}

/** The names that some layers have, those of kits among them. */
export function namesIn(layers: readonly Layer[]): string[] {
  return [...new Set(layers.flatMap(({ names, kits }) => [...names.keys(), ...kits.keys()]))];
}

/** The same for two supplies if, and only if, they give the same value. */
export function valueId({ route, candidate }: ResolvedComponent): string {
  return candidate.key === undefined ? route.definition : `${route.definition}.${candidate.key}`;
}

/** A layer with just these components, and with the elements and syntax that they or plain HTML render. */
export function onlyNames(layer: Layer, names: readonly string[]): Layer {
  const isAllowed = (target: Target): boolean =>
    'reference' in target
      ? names.includes(target.name)
      : Boolean(target.isOff) || names.includes(target.value) || htmlTagNames.includes(target.value);
  return {
    ...layer,
    names: new Map([...layer.names].filter(([name]) => names.includes(name))),
    kits: new Map([...layer.kits].filter(([name]) => names.includes(name))),
    elements: new Map([...layer.elements].filter(([, target]) => isAllowed(target))),
    syntax: new Map([...layer.syntax].filter(([, target]) => isAllowed(target))),
  };
}
