import { posix } from 'node:path';
import { tagRenamer } from '../document/apply-plan.ts';
import { printBindings } from '../document/print-code.ts';
import type { TreeNode } from '../document/tree.ts';
import type { PlannedDocument } from '../session/session.ts';
import { Fault } from '../shared/fault.ts';
import { quote } from '../shared/identifiers.ts';
import { thisCopy } from '../shared/package.ts';
import { isRelative, toPosix } from '../shared/paths.ts';
import { editModule } from './habits.ts';
import { isFence, type CommentMarkers } from './markers.ts';
import { stripMarkers, type Part } from './render.ts';

interface Island {
  exportName: string;
  localName: string;
  specifier: string;
  resolvedPath: string;
}

/** The lists by which Astro learns what to build for the browser. */
export type Islands = Record<'hydratedComponents' | 'clientOnlyComponents' | 'serverComponents', Island[]>;

const RUNTIME = `${toPosix(thisCopy().folder)}/dist/markdown/render.js`;

/** Applies a plan to the module that Astro made of a marked document. */
export function rewriteModule(
  code: string,
  markers: CommentMarkers,
  document: PlannedDocument,
  keepsLayout: boolean,
): { code: string; islands: Islands } {
  const { file, plan, facts } = document;
  const { key, marked } = markers;
  verifyMarkers(code, markers, file);
  const rename = tagRenamer(plan, facts);
  const islands: Islands = { hydratedComponents: [], clientOnlyComponents: [], serverComponents: [] };
  const [onServer, browserOnly] = [new Set<string>(), new Set<string>()];

  const parts = marked.map((node) => {
    const name = node.tagName ?? node.name!;
    const variable = node.tagName ? plan.elements.get(name) : (rename(name) ?? name);
    const props = propsOf(node);
    const kind: Part['kind'] = node.tagName ? 'element' : isFence(node) ? 'fence' : undefined;
    let component = /^[a-z][^.]*$/.test(variable ?? name) ? quote(name) : variable;
    if (name === 'Fragment') component = undefined;
    Object.assign(props, islandProps(document, variable ?? name, props, islands));
    // Such a component may fail on the server just by being imported.
    if ('client:only' in props) component = 'null';
    ('client:only' in props ? browserOnly : onServer).add(variable?.split('.')[0] ?? '');
    const data = JSON.stringify({ name: variable ?? name, props, kind });
    return `{ component: ${component}, ...JSON.parse(${quote(data)}) }`;
  });

  const usedByConstants = [...plan.bindings.constants.values()].join();
  const leftOut = new Set(
    [...browserOnly].filter((local) => !onServer.has(local) && !usedByConstants.includes(local)),
  );
  const astro = '{ render, renderComponent, unescapeHTML }';
  const edited = editModule(code, {
    compiled: `__stripMarkers(await html(), ${quote(key)})`,
    rendered: `Promise.resolve(html()).then((text) => __renderMarked(${astro}, result, text, ${quote(key)}, __parts()))`,
    clean: (text) => stripMarkers(text, key),
    keepsLayout,
  });
  if (edited === undefined) {
    const hint = 'Update astro-mdx-auto-import, or rename the file to .mdx.';
    throw new Fault(
      { file },
      'This release of Astro compiles .md files in a way that we cannot add components to.',
      hint,
    );
  }
  const lines = [
    `import { renderMarked as __renderMarked, stripMarkers as __stripMarkers } from ${quote(RUNTIME)};`,
    printBindings(plan, leftOut),
    edited,
    `function __parts() { return [${parts.join(',\n')}]; }`,
  ];
  return { code: lines.join('\n'), islands };
}

/** A sanitiser or a minifier among the site's plugins may drop comments. */
function verifyMarkers(code: string, { key, marked }: CommentMarkers, file: string): void {
  const seen = new Set(code.match(new RegExp(`(?<=<!--${key})[+/]\\d+(?=-->)`, 'g')));
  const lost = marked.find((_, index) => !seen.has(`+${index}`) || !seen.has(`/${index}`));
  if (!lost) return;
  throw new Fault(
    { file, ...lost.position?.start },
    'A Markdown plugin removed the HTML comments that hold the place of a component.',
    'Let that plugin keep comments, or rename the file to .mdx.',
  );
}

function propsOf({ attributes = [] }: TreeNode): Part['props'] {
  return Object.fromEntries(
    attributes.flatMap((item) =>
      'name' in item ? [[item.name, (item.value as string | null) ?? true]] : [],
    ),
  );
}

/** The props that Astro's compiler would add to an island. Notes it in `islands` too. */
function islandProps(
  { file, plan }: PlannedDocument,
  variable: string,
  props: Part['props'],
  islands: Islands,
): Part['props'] {
  const isClient = Object.keys(props).some((prop) => prop.startsWith('client:'));
  const [root, ...members] = variable.split('.');
  const imported = plan.bindings.imports.find(({ local }) => local === root);
  if (!imported || !(isClient || 'server:defer' in props)) return {};
  const { specifier, name } = imported;
  const resolvedPath = isRelative(specifier) ? posix.join(file, '..', specifier) : specifier;
  const exportName = [...(name === null ? [] : [name]), ...members].join('.');
  const list = !isClient
    ? 'serverComponents'
    : 'client:only' in props
      ? 'clientOnlyComponents'
      : 'hydratedComponents';
  islands[list].push({ exportName: name ?? '*', localName: variable, specifier, resolvedPath });
  const side = isClient ? 'client' : 'server';
  return {
    [`${side}:component-path`]: resolvedPath,
    [`${side}:component-export`]: exportName,
    ...(isClient
      ? { 'client:component-hydration': '', 'client:display-name': variable }
      : { 'server:component-directive': 'server:defer' }),
  };
}
