import { execFileSync } from 'node:child_process';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { shortestImport } from '../../../src/modules/shortest-import.ts';
import { listExports } from '../../../src/modules/list-exports.ts';
import { traceExport } from '../../../src/modules/trace-export.ts';
import { openCatalog } from '../../support/catalog.js';

const SIZE = 6;
const NAMES = ['A', 'B', 'C', 'D'];
const index = fc.nat(SIZE - 1);
const exported = fc.constantFrom(...NAMES, 'default');

const statement = fc.oneof(
  { weight: 4, arbitrary: fc.record({ kind: fc.constant('star'), from: index }) },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant('own'), name: exported }) },
  {
    weight: 3,
    arbitrary: fc.record({
      kind: fc.constantFrom('rename', 'import'),
      name: exported,
      from: index,
      pick: fc.nat(9),
    }),
  },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant('namespace'), name: exported, from: index }) },
);
const graph = fc.array(fc.array(statement, { maxLength: 4 }), { minLength: SIZE, maxLength: SIZE });

/** Stars go anywhere. A named re-export asks a later module, so that most graphs link. */
function printGraph(modules) {
  const names = modules.map(() => new Set());
  const texts = [];
  for (let at = SIZE - 1; at >= 0; at--) {
    const lines = modules[at].map(({ kind, name, from, pick }) => {
      const source = `'./m${from}.mjs'`;
      if (kind === 'star') return `export * from ${source};`;
      if (names[at].has(name)) return '';
      const behindStars =
        modules[from]?.flatMap((other) => (other.kind === 'star' ? [...names[other.from]] : [])) ?? [];
      const offered =
        from > at ? [...names[from], ...behindStars.filter((other) => other !== 'default')] : [];
      const wanted = offered[pick % offered.length];
      names[at].add(name);
      // Engines disagree on whether two `export * as` of one module are one value, so each gets its own.
      if (kind === 'namespace') return `export * as ${name} from './n${at}${name}.mjs';`;
      if (!wanted) return `const _${name} = 'm${at}.${name}'; export { _${name} as ${name} };`;
      if (kind === 'rename') return `export { ${wanted} as ${name} } from ${source};`;
      return `import { ${wanted} as _${name} } from ${source}; export { _${name} as ${name} };`;
    });
    texts[at] = `${lines.join('\n')}\nexport {};`;
  }
  const namespaces = texts.join().match(/n\d\w+\.mjs/g) ?? [];
  return [
    ...texts.map((text, at) => [`m${at}.mjs`, text]),
    ...namespaces.map((file) => [file, `export const id = '${file}';`]),
  ];
}

/** Node imports each request in a process of its own kind, with no test runner in between. */
const ASK_NODE = `
const show = (value) => (typeof value === 'string' ? value : value.id);
const answers = [];
for (const [file, name] of JSON.parse((await import('node:fs')).readFileSync(0, 'utf8'))) {
  const module = await import(file).catch(() => undefined);
  const names = Object.keys(module ?? {});
  answers.push(!module ? null : name === undefined ? Object.fromEntries(names.map((key) => [key, show(module[key])])) : show(name === '*' ? module : module[name]));
}
console.log(JSON.stringify(answers));`;
const askNode = (requests) =>
  JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', ASK_NODE], {
      input: JSON.stringify(requests),
      encoding: 'utf8',
    }),
  );

test('expansion agrees with Node on generated barrel graphs', async () => {
  const samples = (await fc.sample(graph, { seed: 2026, numRuns: 800 })).map(printGraph);
  const files = Object.fromEntries(
    samples.flatMap((sample, at) => sample.map(([file, text]) => [`g${at}/${file}`, text])),
  );
  const { root, catalog } = openCatalog(files, { imports: [] });
  const document = `${root}/page.mdx`;
  const expected = askNode(samples.map((_, at) => [`${root}/g${at}/m0.mjs`]));

  const links = [];
  const seen = { graphs: 0, ambiguous: 0, deep: 0 };
  for (const [at, exports] of expected.entries()) {
    if (!exports) continue;
    seen.graphs++;
    const request = { specifier: `./g${at}/m0.mjs`, importer: document, place: 'test' };
    const names = [];
    for (const name of await listExports(catalog.graph, request)) {
      const route = await traceExport(catalog.graph, { ...request, name }).catch((error) => {
        if (!error.message.includes('is ambiguous')) throw error;
        seen.ambiguous++;
      });
      if (!route) continue;
      if (route.steps.length > 2) seen.deep++;
      names.push(name);
      const link = await shortestImport(catalog.graph, route, document);
      links.push({ at, name, request: [link.id, link.name ?? '*'] });
    }
    expect({ at, names: names.toSorted() }).toEqual({ at, names: Object.keys(exports).toSorted() });
  }
  // The import that we would emit gives the very value that the barrel gives.
  expect(askNode(links.map(({ request }) => request))).toEqual(
    links.map(({ at, name }) => expected[at][name]),
  );
  expect(Math.min(seen.graphs / 10, seen.ambiguous, seen.deep)).toBeGreaterThan(20);
});
