import { posix } from 'node:path';
import type { TsConfigResult } from 'get-tsconfig';
import { isInstalled, toPosix } from '../shared/paths.ts';

// Few sites raise these questions, so the library is loaded when one does.

async function nearestTsconfig(folder: string): Promise<TsConfigResult | undefined> {
  const { getTsconfig } = await import('get-tsconfig');
  try {
    return getTsconfig(folder) ?? undefined;
  } catch {
    // Astro and Vite report a broken one themselves.
    return undefined;
  }
}

/** Whether an unused import in a TypeScript file loads its module. No answer if that cannot be told for sure. */
export async function keepsUnusedImports(root: string, file: string): Promise<boolean | undefined> {
  // Which tsconfig.json applies to a package, or among project references, differs between releases of Vite.
  const tsconfig = isInstalled(root, file) ? undefined : await nearestTsconfig(posix.dirname(file));
  if (!tsconfig || tsconfig.config.references) return undefined;
  const { createFilesMatcher } = await import('get-tsconfig');
  const options = createFilesMatcher(tsconfig)(file) && (tsconfig.config.compilerOptions ?? {});
  if (!options || options.preserveValueImports || options.importsNotUsedAsValues) return undefined;
  return Boolean(options.verbatimModuleSyntax);
}

/** Every path that the site's `paths` may map a specifier to, in the order in which they are tried. */
export async function pathTargets(root: string, specifier: string): Promise<string[]> {
  const tsconfig = await nearestTsconfig(root);
  const { createPathsMatcher } = await import('get-tsconfig');
  return tsconfig?.config.compilerOptions?.paths
    ? (createPathsMatcher(tsconfig)?.(specifier) ?? []).map(toPosix)
    : [];
}

/** Tells the files that the site's tsconfig.json covers. With no such file, that is all of them. */
export async function coveredFiles(root: string): Promise<(file: string) => boolean> {
  const tsconfig = await nearestTsconfig(root);
  if (!tsconfig) return () => true;
  const { createFilesMatcher } = await import('get-tsconfig');
  const matches = createFilesMatcher(tsconfig);
  // `astro check` and the editor also take components, wherever a TypeScript file in their place would count.
  return (file) => matches(/\.[cm]?[jt]sx?$/.test(file) ? file : `${file}.ts`) !== undefined;
}
