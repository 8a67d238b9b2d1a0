import { posix } from 'node:path';
import { quote } from '../shared/identifiers.ts';
import { distFile } from '../shared/package.ts';
import { isRelative } from '../shared/paths.ts';
import { generateModule, type GeneratedModule } from './generated-module.ts';
import { neighbourOf } from './island-entry.ts';
import type { ModuleGraph } from './module-graph.ts';
import { printImport } from './print-imports.ts';
import type { Import } from './shortest-import.ts';

/** What `createCompound` needs of each framework that it serves. */
const FRAMEWORK_IMPORTS: Record<string, string> = {
  react: `import { createElement, Fragment, useEffect, useState } from 'react';`,
  preact: `import { createElement, Fragment } from 'preact';\nimport { useEffect, useState } from 'preact/hooks';`,
};

export function joinsParts(framework: string | undefined): boolean {
  return framework !== undefined && Object.hasOwn(FRAMEWORK_IMPORTS, framework);
}

export interface PartSource {
  tag: string;
  imported: Import & { entry?: GeneratedModule };
  /** The members to read from the import: `['Root']` for `<Tabs.Root>`. */
  path: string[];
}

/** The island that renders several tags as one tree. Pages with the same parts get the same module. */
export function compoundModule(
  graph: ModuleGraph,
  framework: string,
  root: PartSource['imported'],
  parts: PartSource[],
): GeneratedModule {
  const imports = parts.map(({ imported: { id, name, specifier, entry } }, index) =>
    printImport({ name, specifier: entry?.id ?? (isRelative(specifier) ? id : specifier) }, `part${index}`),
  );
  const byTag = parts.map(
    ({ tag, path }, index) => `${quote(tag)}: part${index}${path.map((key) => `[${quote(key)}]`).join('')}`,
  );
  const code = [
    FRAMEWORK_IMPORTS[framework],
    `import { createCompound } from ${quote(distFile('island-runtime'))};`,
    ...imports,
    `export default createCompound({ createElement, Fragment, useEffect, useState }, { ${byTag.join(', ')} });`,
  ];
  const neighbour = root.entry?.id.replace(/[^/]*\.auto-import\./, '') ?? neighbourOf(graph, root);
  return generateModule(posix.dirname(neighbour), 'Island', posix.basename(neighbour), code.join('\n'));
}
