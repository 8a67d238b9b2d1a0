import type { Layer } from '../../catalog/layer.ts';
import { verifyOptions } from '../../plan/verify-options.ts';
import { Diagnostic } from '../../shared/diagnostic.ts';
import type { OpenSite } from '../open-site.ts';
import type { Invocation } from '../parse-arguments.ts';
import { printReport } from '../report.ts';
import { mapWithProgress } from '../terminal.ts';

export async function check(
  { session, inspect, warnings }: OpenSite,
  files: string[],
  { json, strict }: Invocation,
): Promise<boolean> {
  const { catalog, config, site } = session;
  const layers = new Set<Layer>();
  const inDocuments = await mapWithProgress('Checking', files, async (file) => {
    const document = await inspect(file);
    if (document instanceof Diagnostic) return [document];
    const { scope, errors, plan } = document;
    for (const warning of document.warnings) session.warn(warning);
    for (const layer of scope.layers) layers.add(layer);
    const counted = plan.unknown.filter(({ island }) => island || config.unknownTags !== 'ignore');
    return [...errors, ...counted.map(({ diagnostic }) => diagnostic)].toSorted(
      (a, b) => lineOf(a) - lineOf(b) || columnOf(a) - columnOf(b),
    );
  });
  // A build leaves the unused entries of layouts and directory files alone. A check does not.
  const errors = [...(await verifyOptions(catalog, [...layers])), ...inDocuments.flat()];
  printReport(site.root, { documents: files.length, errors, warnings }, json);
  return errors.length === 0 && !(strict && warnings.length > 0);
}

function columnOf({ place }: Diagnostic): number {
  return typeof place === 'object' ? (place.column ?? 0) : 0;
}

function lineOf({ place }: Diagnostic): number {
  return typeof place === 'object' ? (place.line ?? 0) : 0;
}
