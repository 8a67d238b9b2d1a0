import { createRequire } from 'node:module';
import { parse as parseToml } from 'smol-toml';
import type { Config } from '../config-schema/config.ts';
import { remember } from '../shared/maps.ts';
import type { Format } from '../syntax/scan/scan.ts';

/** What can be known of a document without compiling it. */
interface Skim {
  frontmatter: Record<string, unknown>;
  /** Where its frontmatter ends. */
  bodyStart: number;
}

const FRONTMATTER = /^\s*(---|\+\+\+)([^]*?\n)\1/;
const LAYOUT_FIELD = /^["']?layout["']?\s*[:=].*(?:\r?\n[ \t]+.*)*/m;

/** A site has few layouts and many documents. */
const layoutFields = new Map<string, Skim['frontmatter']>();

/** Only a set's `when` needs the whole frontmatter. Otherwise the layout is all that matters, and far cheaper. */
export function skimDocument(text: string, { lists }: Config): Skim {
  const [head = '', fence, fields = ''] = FRONTMATTER.exec(text) ?? [];
  const layout = LAYOUT_FIELD.exec(fields)?.[0] ?? '';
  const frontmatter = lists.some(({ when }) => when)
    ? parseFields(fields, fence)
    : remember(layoutFields, layout, () => parseFields(layout, fence));
  return { frontmatter, bodyStart: head.length };
}

export function bodyStartOf(text: string): number {
  return FRONTMATTER.exec(text)?.[0].length ?? 0;
}

export function formatOf(file: string): Format {
  return file.endsWith('.mdx') ? 'mdx' : 'md';
}

function parseFields(fields: string, fence: string | undefined): Record<string, unknown> {
  if (!fields) return {};
  try {
    const value: unknown =
      fence === '+++'
        ? parseToml(fields)
        : loadYaml().parse(fields, { customTags: ['timestamp'], merge: true, logLevel: 'error' });
    return typeof value === 'object' && value ? (value as Record<string, unknown>) : {};
  } catch {
    // Astro reports broken frontmatter itself.
    return {};
  }
}

/** Most documents name no layout, and this is slow to load. */
function loadYaml(): typeof import('yaml') {
  return createRequire(import.meta.url)('yaml') as typeof import('yaml');
}
