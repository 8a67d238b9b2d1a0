import { expect, test } from 'vitest';
import { planImports } from '../../src/document/plan-imports.ts';
import { readFacts } from '../../src/document/read-facts.ts';
import { CompiledDocuments } from '../../src/vite/compiled-documents.ts';
import { openCatalog } from '../support/catalog.js';
import { components, writeFiles } from '../support/files.js';

test('a document is stale even if it was compiled again between the change and the comparison', async () => {
  const { root, session } = openCatalog(components('src/components', 'Steady'), {});
  const documents = new CompiledDocuments();
  const compile = async (name) => {
    const head = { file: `${root}/${name}.mdx`, frontmatter: {} };
    const facts = readFacts([{ type: 'mdxJsxFlowElement', name, attributes: [], children: [] }]);
    documents.add({ ...head, facts, plan: await planImports(session.catalog, head, facts) });
  };
  await Promise.all([compile('Steady'), compile('Fresh')]);

  writeFiles(root, components('src/components', 'Fresh'));
  session.refresh({ pathsChanged: true });
  documents.expectChange();
  await Promise.all([compile('Steady'), compile('Fresh')]);

  expect(await documents.findStale(session.catalog)).toEqual([`${root}/Fresh.mdx`]);
  expect(await documents.findStale(session.catalog)).toEqual([]);
});
