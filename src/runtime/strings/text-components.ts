import type { SyntaxKey } from '../../config-schema/config.ts';
import type { SyntaxRule } from '../../syntax/claims.ts';
import type { ComponentTable } from '../page/component-table.ts';
import type { LazyModule } from '../page/load-module.ts';

/** An island needs a module for each number of slots. */
export const MOST_ISLAND_SLOTS = 3;

/** All that a text may use which is not known until a page is rendered. */
export interface TextComponents {
  table: ComponentTable;
  modules: readonly LazyModule[];
  tags: string[];
  /** `component` is left out for a plain HTML element. */
  syntax: { key: SyntaxKey; rule: SyntaxRule; component?: string }[];
  /** The name of the component that renders each element. */
  elements: Record<string, string>;
  unwrapImages: boolean;
}

/** The same with only these components, and with the elements and the syntax that they render. */
export function narrow(all: TextComponents, allow: readonly string[] | undefined): TextComponents {
  if (!allow) return all;
  const elements = Object.entries(all.table.elements).filter(([name]) => allow.includes(all.elements[name]!));
  return {
    ...all,
    table: { ...all.table, elements: Object.fromEntries(elements) },
    tags: all.tags.filter((name) => allow.includes(name)),
    syntax: all.syntax.map((item) =>
      item.component === undefined || allow.includes(item.component)
        ? item
        : { ...item, rule: { ...item.rule, isOff: true } },
    ),
  };
}
