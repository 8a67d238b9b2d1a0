import type { ResolvedComponent } from '../catalog/layer.ts';
import type { SyntaxKey } from '../config-schema/config.ts';
import type { GeneratedModule } from '../modules/generated-module.ts';
import type { Import } from '../modules/shortest-import.ts';
import type { Diagnostic } from '../shared/diagnostic.ts';
import type { IslandKind } from './facts.ts';

/** What a document needs, as plain data. Planning changes nothing and throws no error: it collects them. */
export interface Plan {
  readonly imports: readonly PlannedImport[];
  /** Variables that are worked out from imports. */
  readonly constants: ReadonlyMap<string, Constant>;

  /** The names that the catalog supplies, and the kits whose members are used. */
  readonly supplied: ReadonlyMap<string, ImportedComponent>;
  readonly kits: ReadonlyMap<string, ImportedComponent>;
  /** The variable that renders each overridden element. */
  readonly elements: ReadonlyMap<string, string>;
  /** The variable, or the HTML element, that renders each fence, directive and alert. */
  readonly syntax: ReadonlyMap<SyntaxKey, string>;
  /** The variable for each picture, by its `pictureKey`. */
  readonly pictures: ReadonlyMap<string, string>;
  /** The typed tags, such as `<a>`, that are to follow the overrides. */
  readonly typedElements: ReadonlySet<string>;
  /** Whether the scope overrides any element, be it one that the document has or not. */
  readonly overridesElements: boolean;

  /** Tags that go by another name, as `<Date>` does beside `{new Date()}`. */
  readonly tagNames: ReadonlyMap<string, string>;
  /** For `<Card.Title>` beside a plain `<Card>`, the variable that holds the kit. */
  readonly memberRoots: ReadonlyMap<string, string>;
  /** An island such as `<UI.Card client:load>` needs an import of its own, and goes by its name. */
  readonly islandNames: ReadonlyMap<string, string>;
  /** By tag, or by the key of a fence, a directive or an alert: what the option `islands` makes of it. */
  readonly islands: ReadonlyMap<string, PlannedIsland>;

  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
  /** The names that ran into an error. */
  readonly failed: readonly string[];
  readonly unknown: readonly UnknownTag[];
}

export interface PlannedIsland {
  /** The directive for a tag that has none, and its value or `true`. */
  directive: string;
  value: unknown;
  /** The value for a `client:only` that the tag has itself. */
  framework?: string;
  /** If other tags join it: the variable of the island that renders them all, and those tags, its own among them. */
  compound?: { variable: string; parts: string[] };
}

export interface PlannedImport extends Import {
  local: string;
  /** For an island: the module that is imported in the place of the component's own. */
  entry?: GeneratedModule;
}

/** `variable`, `variable["key"]`, or an object literal such as `{ Card: UI_Card }`. */
export type Constant = { variable: string; key?: string } | { members: ReadonlyMap<string, Constant> };

/** A name's component, and the import that brings it. */
export interface ImportedComponent {
  resolved: ResolvedComponent;
  imported: Import;
}

/** One use of a tag that nothing supplies. */
export interface UnknownTag {
  name: string;
  island?: IslandKind;
  diagnostic: Diagnostic;
}
