import type { Program } from 'estree-jsx';
import { parseScript, type Dialect } from '../shared/parse-script.ts';

export function isScript(file: string): boolean {
  return /\.(?:m?[jt]s|[jt]sx)$/.test(file);
}

/** Whether we can learn the exports of a file from its text. */
export function isReadable(file: string): boolean {
  return isScript(file) || file.endsWith('.astro');
}

/** Parses a script, or the frontmatter of an Astro component. Offsets are those of the whole file. */
export function parseModule(text: string, file: string): Program {
  return file.endsWith('.astro') ? parseFrontmatter(text) : parseScript(text, dialectsOf(file));
}

function dialectsOf(file: string): Dialect[] {
  // Plain acorn is several times faster, and most barrels need no more.
  return file.endsWith('x') ? ['tsx'] : ['js', file.endsWith('ts') ? 'ts' : 'tsx'];
}

function parseFrontmatter(text: string): Program {
  const opening = /^(?:\s|<!--[^]*?-->)*---/.exec(text)?.[0];
  if (opening === undefined) return { type: 'Program', sourceType: 'module', body: [] };
  const code = opening.replace(/[^\r\n]/g, ' ') + text.slice(opening.length);
  // Three dashes may also stand in a string or a comment: the real fence is the first that the code parses up to.
  const fences = [...code.matchAll(/^[ \t]*---|---[ \t]*$/gm)].map((fence) => fence.index);
  let firstError: unknown;
  for (const end of fences.length > 0 ? fences : [code.length]) {
    try {
      return parseScript(code.slice(0, end), ['ts', 'tsx']);
    } catch (error) {
      firstError ??= error;
    }
  }
  throw firstError;
}
