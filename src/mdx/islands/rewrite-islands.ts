import type { Plan } from '../../plan/plan.ts';
import { splitIsland, type JoinedNode, type TreeReader } from '../../runtime/islands/island-tree.ts';
import { isComponentName, quote } from '../../shared/identifiers.ts';
import type { Rewriter } from '../../syntax/passes.ts';
import { slotOfNode, tagNode, tagOfNode, withoutSlot, writtenTagOf } from '../../syntax/tag-node.ts';
import { isJsx, withChildren, type Attribute, type Reparse, type TreeNode } from '../../syntax/tree.ts';
import { directiveIn } from '../../syntax/written-tag.ts';
import { islandOfTag } from '../analyze/analyze.ts';
import { printAsTree } from './print-as-tree.ts';

/** Whether a tag is left for `rewriteIslands` to name. */
export function isIslandOrPart({ islands }: Plan, node: TreeNode): boolean {
  if (islands.size === 0) return false;
  const tag = tagOfNode(node);
  return islands.has(tag) || [...islands.values()].some(({ compound }) => compound?.parts.includes(tag));
}

/** Gives each listed tag its directive, and makes one island of a compound component. */
export function rewriteIslands(plan: Plan, variableOf: (tag: string, isIsland: boolean) => string): Rewriter {
  return (nodes, reparse) => {
    function rewrite(node: TreeNode): TreeNode {
      const withInner = (): TreeNode =>
        node.children ? withChildren(node, node.children.map(rewrite)) : node;
      if (!isIslandOrPart(plan, node)) return withInner();
      const listed = plan.islands.get(tagOfNode(node));
      if (!listed) return { ...withInner(), name: variableOf(node.name!, islandOfTag(node) !== undefined) };

      const { props } = writtenTagOf(node);
      const written = directiveIn(props);
      const directive = written ?? listed.directive;
      const lacksFramework = written === 'client:only' && props[written] === true && listed.framework;
      const value = written ? lacksFramework : listed.value;
      const added = value ? tagNode('', new Map([[directive, value]]), [], reparse).attributes! : [];
      const attributes = [
        ...node.attributes!.filter((item) => !value || attributeName(item) !== directive),
        ...added,
      ];
      const { compound } = listed;
      const split = compound && directive !== 'server:defer' && splitIsland(node, readerFor(compound.parts));
      if (!split || !split.hasParts) {
        return { ...withInner(), name: variableOf(node.name!, true), attributes };
      }

      const slots = Array.from(split.slots, ([slot, run]) =>
        tagNode('Fragment', new Map([['slot', slot]]), run.map(withoutSlot).map(rewrite), reparse),
      );
      // On unified, Astro puts all the slots of a `client:only` tag into one. So this island waits by itself.
      const isClientOnly = directive === 'client:only';
      const own = new Map(
        isClientOnly
          ? [
              ['client:load', true],
              ['waitsForBrowser', true],
            ]
          : [],
      );
      const island = tagNode(compound.variable, own, slots, reparse);
      island.attributes!.push(
        ...attributes.filter(
          (item) => attributeName(item) === 'slot' || (attributeName(item) === directive && !isClientOnly),
        ),
        expressionProp('tree', printJoined(split.tree, compound.parts), reparse),
      );
      return { ...island, type: node.type };
    }
    return nodes.map(rewrite);
  };
}

function attributeName(attribute: Attribute): string {
  return 'name' in attribute ? attribute.name : '';
}

function expressionProp(name: string, value: string, reparse: Reparse): Attribute {
  return { type: 'mdxJsxAttribute', name, value: reparse({ type: 'mdxJsxAttributeValueExpression', value }) };
}

function readerFor(parts: string[]): TreeReader<TreeNode> {
  return {
    kindOf(node) {
      if (node.tagName) return 'element';
      if (node.type.endsWith('Expression')) return printAsTree(node, parts)?.hasPart ? 'code' : undefined;
      if (!isJsx(node)) return undefined;
      const tag = tagOfNode(node);
      if (parts.includes(tag)) return islandOfTag(node) ? undefined : 'part';
      if (tag === '' || tag === 'Fragment') {
        return writtenTagOf({ ...node, name: 'Fragment' }).props['set:html'] ? undefined : 'fragment';
      }
      return isComponentName(tag) || /[.:]/.test(tag) ? undefined : 'element';
    },
    childrenOf: (node) => node.children ?? [],
    textOf: (node) => (node.type === 'text' ? node.value : undefined),
    slotOf: slotOfNode,
    hasAsChild: (node) => Boolean(node.attributes?.some((item) => attributeName(item) === 'asChild')),
  };
}

/** The code of a `TreeElement`. The author's expressions stay code, and run on the server. */
function printJoined({ node, nodes }: JoinedNode<TreeNode>, parts: string[]): string {
  if (node.type.endsWith('Expression')) return printAsTree(node, parts)!.code;
  const filled = Object.entries(nodes).map(([prop, children]) => {
    const printed = children.map((child) =>
      typeof child === 'object' && 'node' in child ? printJoined(child, parts) : JSON.stringify(child),
    );
    return `${quote(prop)}: [${printed.join(', ')}]`;
  });
  const props = node.tagName ? printProperties(node) : [];
  for (const item of node.attributes ?? []) {
    if (item.type === 'mdxJsxExpressionAttribute') {
      props.push(`${item.value}\n`);
    } else if (!/^(?:slot$|client:|server:)/.test(item.name)) {
      const { name, value } = item;
      const holder = typeof value === 'object' ? value : undefined;
      const withTags = holder && printAsTree(holder, parts);
      if (withTags) filled.push(`${quote(name)}: [${withTags.code}]`);
      else props.push(`${quote(name)}: ${holder ? `(${holder.value}\n)` : JSON.stringify(value ?? true)}`);
    }
  }
  return `{ type: ${quote(node.tagName ?? tagOfNode(node))}, props: { ${props.join(', ')} }, nodes: { ${filled.join(', ')} } }`;
}

/** The HTML tree has React's names for attributes, but for `dataName` and `ariaLabel`. */
function printProperties({ properties = {} }: TreeNode): string[] {
  return Object.entries(properties).map(([name, value]) => {
    const prop = name.replace(/^(data|aria)([A-Z].*)/, (_, kind: string, rest: string) =>
      kind === 'aria' ? `aria-${rest.toLowerCase()}` : `data${rest.replace(/[A-Z]/g, '-$&').toLowerCase()}`,
    );
    return `${quote(prop)}: ${JSON.stringify(Array.isArray(value) ? value.join(' ') : value)}`;
  });
}
