import { Diagnostic } from '../../shared/diagnostic.ts';
import { displayPath } from '../../shared/paths.ts';
import type { OpenSite } from '../open-site.ts';
import type { Invocation } from '../parse-arguments.ts';
import { printFaults } from '../report.ts';
import { count, mapWithProgress, paint, print } from '../terminal.ts';
import { findObstacles, type Obstacle } from './find-obstacles.ts';

/** `check --formats`. A file that must stay MDX is no fault. */
export async function checkFormats(
  { session, inspect, root }: OpenSite,
  files: string[],
  { json }: Invocation,
): Promise<boolean> {
  const faults: Diagnostic[] = [];
  const results = await mapWithProgress(
    'Comparing',
    files.filter((file) => file.endsWith('.mdx')),
    async (file) => {
      const document = await inspect(file);
      if (document instanceof Diagnostic) return void faults.push(document);
      const obstacles = await findObstacles(session.catalog, document);
      return { file: displayPath(session.site.root, file), same: obstacles.length === 0, obstacles };
    },
  );
  const documents = results.filter((result) => result !== undefined);
  if (json) {
    print(JSON.stringify({ documents }, undefined, 2));
  } else {
    for (const { file, obstacles } of documents) print(describe(file, obstacles));
    const same = documents.filter((document) => document.same).length;
    print(`${same} of ${count(documents.length, '.mdx file')} would give the same page as .md.`);
    if (same > 0 && !session.config.markdown) print('Set `markdown: true` before you rename them.');
  }
  printFaults(root, { faults, warnings: [] });
  return faults.length === 0;
}

function describe(file: string, [first, ...others]: Obstacle[]): string {
  if (!first) return `${file}  ${paint('green', 'The same page as .md.')}`;
  const more = others.length > 0 ? ` (and ${count(others.length, 'more place')})` : '';
  return `${file}:${first.line}:${first.column}  ${paint('yellow', first.reason)}${more}`;
}
