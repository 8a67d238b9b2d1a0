import { posix } from 'node:path';
import type { ModuleGraph } from '../modules/module-graph.ts';
import { importsOf } from '../modules/read-imports.ts';
import { definingFile } from '../modules/types.ts';
import { isInside } from '../shared/paths.ts';
import type { Supply } from './layer.ts';

const COMPONENT_FILE = /\.(?:astro|vue|svelte|[jt]sx)$/;

/** Of two things that a scan found by one name, whether the first is plainly not what a tag means. */
export async function givesWay(graph: ModuleGraph, one: Supply, other: Supply): Promise<boolean> {
  if (!one.candidate.scanned || !other.candidate.scanned) return false;
  if (one.candidate.kit === 'part') return other.candidate.kit !== 'part';
  if (one.candidate.kit === 'object') {
    const kit = posix.dirname(one.candidate.reference.importer);
    return other.candidate.kit !== 'object' && isInside(kit, other.candidate.reference.importer);
  }
  const [own, rival] = [definingFile(one.route), definingFile(other.route)];
  if (own === rival || posix.dirname(own) !== posix.dirname(rival) || !COMPONENT_FILE.test(rival)) {
    return false;
  }
  if (!COMPONENT_FILE.test(own)) return true;
  return rival.endsWith('.astro') && (await importsOf(graph, rival)).includes(own);
}
