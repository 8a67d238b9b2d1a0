import { Diagnostic } from '../shared/diagnostic.ts';
import type { ModuleGraph } from './module-graph.ts';
import { starExports } from './star-exports.ts';
import type { ModuleRequest } from './types.ts';

/**
 * The names a module exports, `default` among them. They are not traced, so one may yet turn out to be
 * a type or ambiguous.
 */
export async function listExports(graph: ModuleGraph, request: ModuleRequest): Promise<string[]> {
  const id = await graph.require(request);
  const module = await graph.describe(id);
  if (!module) throw cannotExpand(request);
  const { owners, unreadable } = await starExports(graph, id, module);
  if (unreadable[0]) throw cannotExpand(unreadable[0], request.specifier);
  return [...new Set([...module.exports.keys(), ...owners.keys()])];
}

function cannotExpand({ specifier, place }: ModuleRequest, listed = specifier): Diagnostic {
  const problem = `The exports of '${specifier}' cannot be read: it is virtual, CommonJS, or not a script.`;
  const hint = /^(?:~|virtual:)icons\//.test(listed)
    ? `unplugin-icons has one module for each icon. List those you need: { '${listed}/home': [['default', 'IconHome']] }`
    : `List the names you need: { '${listed}': ['Name', 'OtherName'] }`;
  return new Diagnostic(place, problem, hint);
}
