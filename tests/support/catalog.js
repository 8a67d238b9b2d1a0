import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { importFor } from '../../src/plan/bindings.ts';
import { compareLoadOrder } from '../../src/modules/shortest-import.ts';
import { Session } from '../../src/plan/session.ts';
import { isFile } from '../../src/shared/paths.ts';
import { writeFiles } from './files.js';

export function scratch(files) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'auto-import-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  writeFiles(root, files);
  return root;
}

function resolveOnDisk(specifier, importer) {
  if (specifier.startsWith('virtual:')) return `\0${specifier}`;
  if (/^[./]/.test(specifier)) {
    const path = resolve(dirname(importer), specifier);
    const file = ['', '.ts', '.js', '.tsx', '/index.ts'].map((ending) => path + ending).find(isFile);
    return file && realpathSync(file);
  }
  try {
    return createRequire(importer).resolve(specifier);
  } catch {
    return undefined;
  }
}

/** A catalog over real files, handed a plain resolver in place of Vite's. */
export function openCatalog(files, options, frameworks = ['react']) {
  const root = scratch(files);
  const warnings = [];
  const resolved = [];
  const session = new Session(
    { root, srcDir: `${root}/src`, staticDirs: [] },
    {
      frameworks,
      async resolve(specifier, importer) {
        resolved.push(specifier);
        const id = resolveOnDisk(specifier, importer);
        return id && { id };
      },
    },
  );
  session.on('warning', (diagnostic) => warnings.push(diagnostic.describe(root)));
  for (const call of [options].flat()) session.addCall(call);
  const { catalog } = session;

  /** The import that a document in the root would get for a name, or the error in words. */
  const importOf = async (name, frontmatter = {}) => {
    const file = `${root}/page.mdx`;
    try {
      const scope = await catalog.scopeOf({ file, frontmatter });
      if (scope.error) throw scope.error;
      const component = await catalog.lookUp(scope, name);
      if (!component) return undefined;
      const link = await importFor(catalog, component, file);
      const effects = (side) =>
        link.effects
          .filter((effect) => Math.sign(compareLoadOrder(effect, link)) === side)
          .toSorted(compareLoadOrder)
          .map(({ specifier }) => specifier);
      return { ...link, before: effects(-1), after: effects(1) };
    } catch (diagnostic) {
      return diagnostic.describe(root);
    }
  };
  return { root, session, catalog, warnings, resolved, importOf };
}
