import type { Passes } from '../syntax/passes.ts';
import { toPlugin, type SatteriDocument, type Pass, type SatteriPlugin } from './releases.ts';
import { reparse } from './satteri-editor.ts';

/** Our plugins for one format, by their place in the processor's two lists. */
export type SatteriPlugins = Record<'mdastFirst' | 'mdastLast' | 'hastLast', SatteriPlugin[]>;

/** The plugins that turn masks and fences into tags. Both formats have them. */
export function syntaxPlugins(
  passesFor: (document: SatteriDocument) => Passes | undefined,
): Record<'unmask' | 'fences', SatteriPlugin> {
  const unmask: Pass['start'] = (document) => {
    const passes = passesFor(document);
    return (
      passes?.masks && { run: (tree) => tree.rewrite((nodes) => passes.unmask(nodes, reparse, tree.textOf)) }
    );
  };
  const fences: Pass['start'] = (document) => {
    const passes = passesFor(document);
    if (!passes?.hasFences) return undefined;
    return { run: (tree) => tree.rewrite((nodes) => passes.convertFences(nodes, tree.frontmatter, reparse)) };
  };
  return {
    unmask: toPlugin({ stage: 'markdown', start: unmask }),
    fences: toPlugin({ stage: 'markdown', start: fences }),
  };
}
