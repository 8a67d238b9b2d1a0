import { isAbsolute, isFile, isInstalled } from '../shared/paths.ts';
import { packageOf } from './manifest.ts';
import type { ModuleGraph } from './module-graph.ts';
import type { ModuleHost } from './types.ts';

const JSX_FRAMEWORKS = ['react', 'preact', 'solid-js'];
export const FRAMEWORKS = [...JSX_FRAMEWORKS, 'vue', 'svelte'];

export function jsxFrameworks({ frameworks }: ModuleHost): string[] {
  return frameworks.filter((name) => JSX_FRAMEWORKS.includes(name));
}

/** What renders the components of a file: `astro`, or one of the site's frameworks. Nothing if that is not plain. */
export function frameworkOf(graph: ModuleGraph, file: string): string | undefined {
  if (/\.(?:astro|mdx?|html|svg)$/.test(file)) return 'astro';
  const byEnding = /\.(vue|svelte)$/.exec(file)?.[1];
  if (byEnding || !isAbsolute(file) || !isFile(file)) return byEnding;
  const { frameworks } = graph.host;
  const isJsx = /\.[jt]sx$/.test(file);
  const signs = [
    graph.files.read(file, readImportedPackages),
    isInstalled(graph.root, file) ? (packageOf(graph, file)?.peers ?? []) : [],
    isJsx ? jsxFrameworks(graph.host) : [],
    // A site with several keeps each in a folder of its name, as Astro's manual advises.
    graph
      .display(file)
      .split('/')
      .map((folder) => (folder === 'solid' ? 'solid-js' : folder)),
  ];
  for (const names of signs) {
    // With `preact({ compat: true })`, Preact renders what was written for React.
    const meant = names.map((name) => (name === 'react' && !frameworks.includes(name) ? 'preact' : name));
    const [only, other] = frameworks.filter((name) => meant.includes(name));
    if (only && !other) return only;
  }
  return undefined;
}

function readImportedPackages(text: string): string[] {
  return Array.from(text.matchAll(/(?:\bfrom\s*["']|@jsxImportSource\s+)([\w-]+)/g), ([, name]) => name!);
}
