import type { Diagnostic, Place } from '../shared/diagnostic.ts';

export interface Resolution {
  /** The module's absolute path, or a virtual id. */
  id: string;
  /** The dev server serves a bundle in its place, and would bundle again for any other way into it. */
  isPrebundled?: boolean;
}

/** Vite's resolver, or a stand-in. A file that asks for itself gets its real path, and no alias applies. */
export type Resolve = (specifier: string, importer: string) => Promise<Resolution | undefined>;

/** What the modules of a site are looked for in. */
export interface ModuleHost {
  readonly resolve: Resolve;
  /** The imports go straight to the bundler, and nobody will read them. */
  readonly isBundling: boolean;
  /** Vitest runs the site. A test may mock a barrel, so no import goes past one. */
  readonly isTest: boolean;
  /** The UI frameworks that the site has integrations for, as `client:only` names them. */
  readonly frameworks: readonly string[];
}

export interface Resolver {
  root: string;
  resolve(specifier: string, importer: string): Promise<string | undefined>;
}

/** A module as someone wrote it, before it is resolved. */
export interface ModuleRequest {
  specifier: string;
  importer: string;
  /** Where it was written. Left open when that is the document that asks. */
  place: Place | undefined;
}

/** One export of a module. The name `null` stands for the whole namespace, here and everywhere. */
export interface Reference extends ModuleRequest {
  name: string | null;
}

/** A statement that loads another module. `at` is its offset in the file, and so its order too. */
export interface Edge {
  specifier: string;
  at: number;
}

export type Reexport = Edge & { kind: 'reexport'; name: string | null };
type Export = Reexport | { kind: 'local'; binding: string; at: number };

export interface ModuleInfo {
  /** The values it exports by name. */
  exports: Map<string, Export>;
  /** The names it exports as types. */
  types: Set<string>;
  stars: Edge[];
  /** Modules it loads for their effects alone. */
  bareImports: Edge[];
  /** TypeScript imports that it does not pass on. Whether they load anything is up to tsconfig.json. */
  unusedImports: Edge[];
  /** It holds nothing but imports, re-exports and types. */
  skippable: boolean;
  /** It did not parse, but its exports were plain to see. */
  parseError?: Diagnostic;
}

/** One module on the way to a definition, and the name that it exports the value by. */
export interface Step extends Edge {
  id: string;
  importer: string;
  name: string | null;
}

/** One export of the module that defines it. */
export type Definition = Pick<Step, 'id' | 'name'>;

/** The way from a reference to its definition. The last step is the defining module. */
export interface Route {
  steps: [Step, ...Step[]];
  /** The same for two routes if, and only if, they lead to the same value. */
  definition: string;
}

export function emptyModule(): ModuleInfo {
  return {
    exports: new Map(),
    types: new Set(),
    stars: [],
    bareImports: [],
    unusedImports: [],
    skippable: true,
  };
}

/** The request for a file that is known by its path, and not by something that someone wrote. */
export function fileRequest(file: string, place: Place = { file }): ModuleRequest {
  return { specifier: file, importer: file, place };
}

export function definitionOf({ steps }: Route): Step {
  return steps.at(-1)!;
}

export function definingFile(route: Route): string {
  return definitionOf(route).id;
}
