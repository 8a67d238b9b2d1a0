import { readFileSync } from 'node:fs';
import type { Session } from '../session/session.ts';
import { skimDocument } from '../session/skim-document.ts';
import { attempt, Fault } from '../shared/fault.ts';
import { documentRows, layerRows, type Row } from './list-rows.ts';
import type { OpenSite } from './open-site.ts';
import { printFaults } from './report.ts';
import { paint, print } from './terminal.ts';

interface Listing {
  rows: Row[];
  unknown?: string[];
  faults: Fault[];
}

export async function list(site: OpenSite, file: string | undefined, json: boolean): Promise<boolean> {
  const { root } = site.session.site;
  const { rows, unknown, faults } = file ? await listDocument(site, file) : await listSite(site.session);
  if (json) {
    print(JSON.stringify({ names: rows, unknown }, undefined, 2));
  } else {
    printTable(rows);
    if (unknown?.length) print(`\nNothing supplies: ${unknown.join(', ')}`);
  }
  printFaults(root, { faults, warnings: site.warnings });
  return faults.length === 0;
}

async function listDocument({ session, inspect }: OpenSite, file: string): Promise<Listing> {
  const document = await inspect(file);
  if (document instanceof Fault) return { rows: [], faults: [document] };
  const { unknown, faults } = document.plan;
  const rows = await documentRows(session.catalog, document);
  return {
    rows: rows.toSorted((a, b) => Number(b.used) - Number(a.used)),
    unknown: [...new Set(unknown.map(({ name }) => name))],
    faults,
  };
}

/** The options' layers, and those of every layout and directory file that serves some document. */
async function listSite(session: Session): Promise<Listing> {
  const { catalog } = session;
  const layers = new Set(await catalog.listedLayers());
  const faults = [...layers].flatMap((layer) => layer.faults);
  for (const file of session.findDocuments()) {
    const { frontmatter } = skimDocument(readFileSync(file, 'utf8'), catalog.config);
    const scope = await attempt(() => catalog.scopeOf({ file, frontmatter }));
    if (scope instanceof Fault) faults.push(scope);
    else for (const layer of scope.layers) layers.add(layer);
  }
  const rows = await Promise.all([...layers].map((layer) => layerRows(catalog, layer)));
  return { rows: rows.flat(), faults };
}

function printTable(rows: Row[]): void {
  if (rows.length === 0) return print('No names.');
  const cells = rows.map((row) => [
    {
      name: row.name,
      members: `${row.name}.*`,
      element: `<${row.name}> element`,
      fence: `${row.name} fence`,
      directive: `:${row.name} directive`,
      alert: 'alerts',
    }[row.kind],
    row.export && row.export !== 'default' ? `${row.source} (${row.export})` : (row.source ?? ''),
    row.rule,
    noteOn(row),
  ]);
  const table = [['Name', 'Source', 'Rule', ''], ...cells];
  const widths = [0, 1, 2].map((column) =>
    table.reduce((width, line) => Math.max(width, line[column]!.length), 0),
  );
  const [head, ...body] = table.map((line) =>
    line
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
  print([paint('bold', head!), ...body].join('\n'));
}

function noteOn({ fault, shadowedBy, used, specifier, stopped }: Row): string {
  if (shadowedBy) return paint('dim', `shadowed by ${shadowedBy}`);
  if (fault) return paint('red', fault);
  if (!used) return '';
  return paint('green', 'used') + (stopped ? `, imported from '${specifier}': ${stopped}` : '');
}
