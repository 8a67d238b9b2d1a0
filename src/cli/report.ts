import type { Diagnostic } from '../shared/diagnostic.ts';
import { displayPath } from '../shared/paths.ts';
import { count, paint, print, tell } from './terminal.ts';

interface Diagnostics {
  faults: Diagnostic[];
  warnings: Diagnostic[];
}

interface Report extends Diagnostics {
  documents: number;
}

export function printReport(root: string, report: Report, json: boolean): void {
  const [faults, warnings] = [distinct(root, report.faults), distinct(root, report.warnings)];
  if (json) {
    const plain = (fault: Diagnostic): object => faultToJson(root, fault);
    print(
      JSON.stringify({ ...report, faults: faults.map(plain), warnings: warnings.map(plain) }, undefined, 2),
    );
    return;
  }
  printEach(root, { faults, warnings }, print);
  print(
    `${count(report.documents, 'file')} checked: ${count(faults.length, 'fault')}, ${count(warnings.length, 'warning')}.`,
  );
}

export function printFaults(root: string, { faults, warnings }: Diagnostics): void {
  printEach(root, { faults: distinct(root, faults), warnings: distinct(root, warnings) }, tell);
}

function printEach(root: string, { faults, warnings }: Diagnostics, write: (text: string) => void): void {
  const show = (fault: Diagnostic, colour: 'red' | 'yellow'): void =>
    write(`${paint(colour, fault.headline(root))}\nHint: ${fault.hint}\n`);
  for (const warning of warnings) show(warning, 'yellow');
  for (const fault of faults) show(fault, 'red');
}

/** A fault in a barrel turns up once for every document that runs into it. */
export function distinct(root: string, faults: Diagnostic[]): Diagnostic[] {
  return [...new Map(faults.map((fault) => [fault.headline(root), fault])).values()];
}

function faultToJson(root: string, { place, message, hint }: Diagnostic): object {
  const where =
    typeof place === 'object' ? { ...place, file: displayPath(root, place.file) } : { option: place };
  return { ...where, message, hint };
}
