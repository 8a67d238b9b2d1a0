import { secretName } from '../runtime/render/placeholders.ts';
import { MarkdownPasses } from '../runtime/render/markdown-passes.ts';
import { passesOf } from '../runtime/render/wrap-renderer.ts';
import { TAG_TYPES, toPlugin, type Pass, type SatteriPlugin, type PassWork } from './releases.ts';
import { syntaxPlugins, type SatteriPlugins } from './syntax-plugins.ts';

/** Our plugins for `.md` texts. Another plugin may add a tag or raw HTML to a text that has none. */
export function satteriMarkdownPlugins(hasOtherPlugins: () => boolean): SatteriPlugins {
  const pluginFor = (
    stage: Pass['stage'],
    start: (passes: MarkdownPasses) => PassWork | false,
  ): SatteriPlugin =>
    toPlugin({
      stage,
      start({ data }) {
        const passes = passesOf(data);
        return (passes && start(passes)) || undefined;
      },
    });
  const { unmask, fences } = syntaxPlugins(({ data }) => passesOf(data));
  const rawHtml = pluginFor(
    'markdown',
    (passes) => (passes.mayHaveHtml || hasOtherPlugins()) && rawHtmlWork(passes),
  );
  const placeholders = pluginFor(
    'html',
    (passes) => (Boolean(passes.masks) || passes.hasFences || hasOtherPlugins()) && placeholderWork(passes),
  );
  return { mdastFirst: [unmask], mdastLast: [fences, rawHtml], hastLast: [placeholders] };
}

function rawHtmlWork(passes: MarkdownPasses): PassWork {
  return {
    types: passes.text.includes(':::') ? ['html', 'containerDirective'] : ['html'],
    async run(tree) {
      for (const [node, value] of await passes.rewriteRawHtml(tree.nodes('of its types'))) {
        tree.replace(node, [{ type: 'html', value }]);
      }
    },
  };
}

/** Sätteri would drop a tag's node from the HTML of a `.md` file, so each becomes a placeholder element. */
function placeholderWork(passes: MarkdownPasses): PassWork {
  return {
    types: TAG_TYPES,
    async run(tree) {
      for (const [node, id] of await passes.identifyTags(tree.nodes('of its types'))) {
        const properties = { 'data-n': id };
        tree.replace(node, [{ type: 'element', tagName: secretName(), properties, children: node.children }]);
      }
    },
  };
}
