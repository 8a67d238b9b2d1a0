import * as fc from 'fast-check';
import { component } from './files.js';

const leaf = fc.record({ kind: fc.constantFrom('astro', 'astro', 'island'), isUsed: fc.boolean() });
const effect = fc.record({ form: fc.constantFrom('bare', 'unused'), isCss: fc.boolean() });

function barrel(depth) {
  const reexport = fc.record({
    form: fc.constantFrom('named', 'renamed', 'star', 'imported'),
    way: fc.constantFrom('relative', 'relative', 'tsconfig', 'alias', 'plugin'),
    child: depth === 0 ? leaf : fc.oneof(leaf, barrel(depth - 1)),
  });
  return fc.record({
    kind: fc.constantFrom('barrel', 'barrel', 'barrel', 'package', 'forked package'),
    extension: fc.constantFrom('ts', 'js'),
    hasCode: fc.constantFrom(false, false, false, false, true),
    statements: fc.array(fc.oneof(reexport, reexport, effect), { minLength: 1, maxLength: 4 }),
  });
}

/** The same tree with nothing that could keep an import from going past a barrel. */
function withoutObstacles(node) {
  if (!node.statements) return node;
  const statements = node.statements.map((statement) =>
    statement.child
      ? { ...statement, child: withoutObstacles(statement.child) }
      : { form: 'bare', isCss: true },
  );
  return { ...node, kind: 'barrel', hasCode: false, statements };
}

/** A tree of barrels and components, and whether its page uses the names backwards. */
export const moduleGraph = fc
  .record({ top: barrel(2), isReversed: fc.boolean(), isPlain: fc.constantFrom(false, false, true) })
  .map((graph) => (graph.isPlain ? { ...graph, top: withoutObstacles(graph.top) } : graph));

/** Vite options under which `./alias-X` and `./plugin-X` mean `./X`, though files by those names exist. */
export const REDIRECTS = `vite: {
  resolve: { alias: [{ find: /^\\.\\/alias-/, replacement: './' }] },
  plugins: [{ name: 'redirect', enforce: 'pre', resolveId(id, importer) {
    if (id.startsWith('./plugin-')) return this.resolve(id.replace('plugin-', ''), importer);
  } }],
}`;

/**
 * The files of one graph. Every module leaves a label that starts with `id`: when it runs, in the CSS, in the HTML
 * or in a script. `spare` has the labels behind which no used name lies, which an auto-import may leave out.
 * `spareInBrowser` has those behind which no used island lies.
 */
export function writeGraph({ top, isReversed, isPlain }, id) {
  const files = {};
  const spare = new Set();
  const spareInBrowser = new Set();
  const run = (label) => `(globalThis.ran ??= []).push('${label}');`;

  function writeLeaf({ kind, isUsed }, name, { folder, build }) {
    const label = name + build;
    const file = `${name}.${kind === 'astro' ? 'astro' : 'js'}`;
    files[`${folder}/${file}`] =
      kind === 'astro'
        ? `---\nimport './${name}-ran.js';\n---\n${component(label)}`
        : `import { h } from 'preact';\n${run(label)}\nexport default () => h('b', { 'data-from': '${label}' });\nexport const unused = () => '${label}unused';`;
    files[`${folder}/${name}-ran.js`] = run(label);
    const names = [{ exported: 'default', name: `N${name}`, isUsed, isIsland: kind === 'island' }];
    return { specifier: `./${file}`, names, labels: [label] };
  }

  function writeEffect({ form, isCss }, name, { folder, build }) {
    const label = name + build;
    files[`${folder}/${name}.css`] = `b { --from-${label}: 1; }`;
    files[`${folder}/${name}.js`] =
      `${isCss ? `import './${name}.css';` : ''}${run(label)} export default 1;`;
    const line =
      form === 'bare'
        ? `import './${name}.${isCss ? 'css' : 'js'}';`
        : `import u${name} from './${name}.js';`;
    return { line, names: [], labels: [label] };
  }

  function writeReexport({ form, way, child }, name, place) {
    const { specifier: plain, names: inner, labels } = write(child, name, place);
    let specifier = plain;
    if (plain.startsWith('./') && way === 'tsconfig' && place.folder.startsWith('src')) {
      specifier = `@${place.folder.slice(3)}${plain.slice(1)}`;
    } else if (plain.startsWith('./') && (way === 'alias' || way === 'plugin')) {
      specifier = `./${way}-${plain.slice(2)}`;
      files[`${place.folder}/${specifier}`] = plain.endsWith('.astro')
        ? component(`${name}wrong`)
        : 'export default 1;';
    }
    if (!inner.some(({ isUsed }) => isUsed)) for (const label of labels) spare.add(label);
    if (!inner.some(({ isUsed, isIsland }) => isUsed && isIsland)) {
      for (const label of labels) spareInBrowser.add(label);
    }
    if (inner.length === 0 || (form === 'star' && inner[0].exported !== 'default')) {
      return { line: `export * from '${specifier}';`, names: inner, labels };
    }
    const names = inner.map((item) => {
      const renamed = form === 'renamed' ? `${item.name}r` : item.name;
      return { ...item, from: item.exported, exported: renamed, name: renamed };
    });
    const list = `{ ${names.map((item) => `${item.from} as ${item.name}`).join(', ')} } from '${specifier}';`;
    const line =
      form === 'imported'
        ? `import ${list} export { ${names.map((item) => item.name).join()} };`
        : `export ${list}`;
    return { line, names, labels };
  }

  function writeBarrel({ extension, hasCode, statements }, name, place) {
    const parts = statements.map((statement, index) =>
      (statement.child ? writeReexport : writeEffect)(statement, name + index, place),
    );
    const label = name + place.build;
    files[`${place.folder}/${name}.${extension}`] = [
      ...parts.map(({ line }) => line),
      hasCode ? run(label) : '',
      'export {};',
    ].join('\n');
    return {
      specifier: `./${name}.${extension}`,
      names: parts.flatMap(({ names }) => names),
      labels: [label, ...parts.flatMap(({ labels }) => labels)],
    };
  }

  function writePackage(node, name, place) {
    // One copy of a nested package would serve both builds of a forked one.
    if (place.build) return writeBarrel(node, name, place);
    const builds = node.kind === 'package' ? [''] : ['node', 'browser'];
    const written = builds.map((build) =>
      writeBarrel(node, name, { folder: `node_modules/${name}/lib${build}`, build }),
    );
    const entry = (build) => `./lib${build}/${name}.${node.extension}`;
    const exports = {
      '.': builds[0] ? { node: entry('node'), default: entry('browser') } : entry(''),
      './*': './*',
    };
    files[`node_modules/${name}/package.json`] = JSON.stringify({
      name,
      type: 'module',
      keywords: ['astro'],
      exports,
    });
    return { specifier: name, names: written[0].names, labels: written.flatMap(({ labels }) => labels) };
  }

  function write(node, name, place) {
    return (node.statements ? (node.kind === 'barrel' ? writeBarrel : writePackage) : writeLeaf)(
      node,
      name,
      place,
    );
  }

  const { specifier: written, names } = write(top, id, { folder: `src/${id}`, build: '' });
  const used = names.filter(({ isUsed }) => isUsed);
  if (isReversed) used.reverse();
  const specifier = written.replace(/^\./, `@/${id}`);
  const tags = used.map(({ name, isIsland }) => `<${name}${isIsland ? ' client:load' : ''} />`);
  return {
    id,
    isPlain,
    files,
    spare,
    spareInBrowser,
    specifier,
    isEmpty: used.length === 0,
    packages: Object.keys(files).flatMap(
      (path) => /^node_modules\/(\w+)\/package\.json$/.exec(path)?.[1] ?? [],
    ),
    // By a relative path, as ours are: Astro loses an island's browser-only CSS if it is imported by an alias.
    importLine: `import { ${used.map(({ name }) => name).join(', ')} } from '${written.replace(/^\./, `../${id}`)}';`,
    body: `${tags.join('\n')}\n\n<output>{globalThis.ran?.filter((label) => label.startsWith('${id}')).join()}</output>`,
  };
}
