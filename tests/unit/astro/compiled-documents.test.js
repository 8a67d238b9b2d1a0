import { expect, test } from 'vitest';
import { planImports } from '../../../src/plan/plan-imports.ts';
import { analyze } from '../../../src/mdx/analyze/analyze.ts';
import { CompiledDocuments, fingerprintOf } from '../../../src/astro/dev/compiled-documents.ts';
import { openCatalog } from '../../support/catalog.js';
import { components, writeFiles } from '../../support/files.js';

test('a document is stale even if it was compiled again between the change and the comparison', async () => {
  const { root, session } = openCatalog(components('src/components', 'Steady'), {});
  const documents = new CompiledDocuments();
  const compile = async (name) => {
    const head = { file: `${root}/${name}.mdx`, frontmatter: {} };
    const facts = analyze([{ type: 'mdxJsxFlowElement', name, attributes: [], children: [] }]);
    const plan = async () => fingerprintOf({ plan: await planImports(session.catalog, head, facts) });
    documents.add({ id: head.file, fingerprint: await plan() }, plan);
  };
  await Promise.all([compile('Steady'), compile('Fresh')]);

  writeFiles(root, components('src/components', 'Fresh'));
  session.refresh({ pathsChanged: true });
  documents.expectChange();
  await Promise.all([compile('Steady'), compile('Fresh')]);

  expect(await documents.findStale()).toEqual([`${root}/Fresh.mdx`]);
  expect(await documents.findStale()).toEqual([]);
});
