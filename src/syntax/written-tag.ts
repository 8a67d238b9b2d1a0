import { toLookup } from '../shared/prop-lookups.ts';

// A page's runtime uses this file, so it must not import the parser of `literal.ts`.

/** One use of a component, and what it is given there. */
export interface WrittenTag {
  /** Such as `Card.Title` or `directive:tip`. */
  name: string;
  /** A value that cannot be known yet is a look-up. */
  props: Record<string, unknown>;
  /** It has `{...others}`. */
  hasSpread?: boolean;
  /** The named slots that its children fill. */
  slots: string[];
  /** For `.md`: whether it has other children too. */
  hasChildren?: boolean;
  /** The tags at any depth inside it that have no directive. In MDX they are read only on a site with `islands`. */
  inner?: string[];
}

/** Stands for the value of an expression that is more than data. */
export const UNKNOWN_VALUE = toLookup(['unknown']);

/** Astro's compiler adds props such as `client:component-path` to an island. An author may not. */
const RESERVED_PROP = /^(?:client|server):(?:component-|display-name)/;

/** The prop that makes an island of a tag, such as `client:load` or `server:defer`. */
export function directiveIn(props: Record<string, unknown>): string | undefined {
  return Object.keys(props).find(
    (prop) => /^(?:client:[\w-]+|server:defer)$/.test(prop) && !RESERVED_PROP.test(prop),
  );
}
