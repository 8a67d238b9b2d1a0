import type { Catalog } from '../../catalog/catalog.ts';
import type { Layer } from '../../catalog/layer.ts';
import { allLayers } from '../../plan/all-layers.ts';
import {
  documentRows,
  labelOf,
  layerRows,
  ruleOf,
  usedBy,
  type Row,
  type RowFilter,
} from '../../plan/rows.ts';
import { Diagnostic } from '../../shared/diagnostic.ts';
import { groupBy } from '../../shared/maps.ts';
import type { OpenSite } from '../open-site.ts';
import type { Invocation } from '../parse-arguments.ts';
import { printDiagnostics } from '../report.ts';
import { count, paint, print, printTable } from '../terminal.ts';
import { listProps } from './list-props.ts';

/** A rule with more names than this is shown as one line. */
const MANY = 40;

interface Listing {
  rows: Row[];
  /** The rules whose names are not among the rows, with how many each has. */
  folded: Map<string, number>;
  unknown?: string[];
  errors: Diagnostic[];
}

export async function list(
  site: OpenSite,
  file: string | undefined,
  invocation: Invocation,
): Promise<boolean> {
  const { json, all, name, props } = invocation;
  if (props) return listProps(site.session.catalog, file, invocation);
  const { root } = site.session.site;
  const matches: RowFilter = (other) => other.toLowerCase().includes((name ?? '').toLowerCase());
  const filter = json || all || name !== undefined ? matches : undefined;
  const { rows, folded, unknown, errors } = await (file
    ? listDocument(site, file, filter)
    : listSite(site.session.catalog, filter));
  if (json) {
    print(JSON.stringify({ names: rows, unknown }, undefined, 2));
  } else {
    if (rows.length > 0) printRows(rows);
    else if (folded.size === 0) print('No names.');
    else if (file) print('It uses no auto-import.');
    if (folded.size > 0) print(`\n${file ? 'In its scope' : 'Not shown'} (see them with --all or --name):`);
    for (const [rule, amount] of folded) print(`  ${rule}: ${count(amount, 'name')}`);
    if (unknown?.length) print(`\nNothing supplies: ${unknown.join(', ')}`);
  }
  printDiagnostics(root, { errors, warnings: site.warnings });
  return errors.length === 0;
}

async function listDocument(
  { session, inspect }: OpenSite,
  file: string,
  filter: RowFilter | undefined,
): Promise<Listing> {
  const { catalog } = session;
  const document = await inspect(file);
  if (document instanceof Diagnostic) return { rows: [], folded: new Map(), errors: [document] };
  const { scope, errors, plan } = document;
  const rows = await documentRows(catalog, document, filter ?? usedBy(document));
  return {
    rows: rows.toSorted((a, b) => Number(b.used) - Number(a.used)),
    folded: countNames(catalog, filter ? [] : scope.layers),
    unknown: [...new Set(plan.unknown.map(({ name }) => name))],
    errors: [...errors],
  };
}

/** The options' layers, and those of every layout and directory file that serves some document. */
async function listSite(catalog: Catalog, filter: RowFilter | undefined): Promise<Listing> {
  const errors = (await catalog.listedLayers()).flatMap((layer) => layer.errors);
  const layers = await allLayers(catalog, (error) => errors.push(error));
  const folded = new Map(
    [...countNames(catalog, filter ? [] : layers)].filter(([, amount]) => amount > MANY),
  );
  const isShown: RowFilter = (name, layer) =>
    !layer.names.has(name) || !folded.has(ruleOf(catalog, layer, name));
  const rows = await Promise.all(layers.map((layer) => layerRows(catalog, layer, filter ?? isShown)));
  return { rows: rows.flat(), folded, errors };
}

function countNames(catalog: Catalog, layers: Layer[]): Map<string, number> {
  const rules = layers.flatMap((layer) =>
    [...layer.names.keys()].map((name) => ruleOf(catalog, layer, name)),
  );
  return new Map([...groupBy(rules, (rule) => rule)].map(([rule, names]) => [rule, names.length]));
}

function printRows(rows: Row[]): void {
  const cells = rows.map((row) => [
    labelOf(row),
    (row.module ?? row.source ?? '') + (row.export && row.export !== 'default' ? ` (${row.export})` : ''),
    row.rule,
    [row.island, noteOn(row)].filter(Boolean).join(', '),
  ]);
  printTable([['Name', 'Source', 'Rule', ''], ...cells]);
}

function noteOn({ fault, shadowedBy, used, specifier, stopped }: Row): string {
  if (shadowedBy) return paint('dim', `shadowed by ${shadowedBy}`);
  if (fault) return paint('red', fault);
  if (!used) return '';
  return paint('green', 'used') + (stopped ? `, imported from '${specifier}': ${stopped}` : '');
}
