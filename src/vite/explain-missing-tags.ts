import type { Plan } from '../document/plan-imports.ts';
import type { Fault } from '../shared/fault.ts';

/**
 * Code for the end of a compiled document with unknown tags. If such a tag does not arrive as a prop either,
 * the overlay shows our message, with its place and cure, and not MDX's "Expected component … to be defined".
 */
export function explainMissingTags({ unknown }: Plan, root: string): string {
  const faults = unknown.toReversed().map(({ name, fault }) => [name, details(fault, root)]);
  return `
import { AstroError as __astro_auto_import_error__ } from 'astro/errors';
if (typeof _missingMdxReference === 'function') {
  const fallback = _missingMdxReference;
  const faults = new Map(${JSON.stringify(faults)});
  _missingMdxReference = (id, ...rest) => {
    const fault = faults.get(id.split('.')[0]);
    if (!fault) return fallback(id, ...rest);
    throw Object.assign(new __astro_auto_import_error__(fault.message, fault.hint), fault);
  };
}`;
}

function details(fault: Fault, root: string): Record<string, unknown> {
  return { name: 'AutoImportError', message: fault.headline(root), hint: fault.hint, loc: fault.place };
}
