import { isSyntaxKey } from '../syntax/claims.ts';
import { placeholderKey } from '../syntax/tag-node.ts';
import type { Plan } from './plan.ts';

/** The name that a tag must have for the plan's variables to serve it. */
export function variableOfTag(plan: Plan, tag: string, isIsland: boolean): string | undefined {
  const key = isSyntaxKey(tag) ? tag : placeholderKey(tag);
  if (key) return plan.syntax.get(key);
  const [root = '', member] = tag.split('.');
  const otherRoot = plan.memberRoots.get(`${root}.${member}`) ?? plan.tagNames.get(root) ?? root;
  const [start, name] = (isIsland && findIsland(plan, tag)) || [root, otherRoot];
  return name + tag.slice(start.length);
}

/** The longest start of a dotted tag that has an import of its own: `Card.Title` goes before `Card`. */
function findIsland({ islandNames }: Plan, tag: string): [start: string, variable: string] | undefined {
  return [...islandNames]
    .filter(([start]) => tag === start || tag.startsWith(`${start}.`))
    .toSorted(([a], [b]) => b.length - a.length)[0];
}
