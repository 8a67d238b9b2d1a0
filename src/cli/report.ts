import type { Diagnostic, Diagnostics } from '../shared/diagnostic.ts';
import { displayPath } from '../shared/paths.ts';
import { count, paint, print, tell } from './terminal.ts';

interface Report extends Diagnostics {
  documents: number;
}

export function printReport(root: string, report: Report, json: boolean): void {
  const [errors, warnings] = [distinct(root, report.errors), distinct(root, report.warnings)];
  if (json) {
    const plain = (diagnostic: Diagnostic): object => toJson(root, diagnostic);
    print(
      JSON.stringify(
        { documents: report.documents, faults: errors.map(plain), warnings: warnings.map(plain) },
        undefined,
        2,
      ),
    );
    return;
  }
  printEach(root, { errors, warnings }, print);
  print(
    `${count(report.documents, 'file')} checked: ${count(errors.length, 'fault')}, ${count(warnings.length, 'warning')}.`,
  );
}

export function printDiagnostics(root: string, { errors, warnings }: Diagnostics): void {
  printEach(root, { errors: distinct(root, errors), warnings: distinct(root, warnings) }, tell);
}

function printEach(root: string, { errors, warnings }: Diagnostics, write: (text: string) => void): void {
  const show = (diagnostic: Diagnostic, colour: 'red' | 'yellow'): void =>
    write(`${paint(colour, diagnostic.headline(root))}\nHint: ${diagnostic.hint}\n`);
  for (const warning of warnings) show(warning, 'yellow');
  for (const error of errors) show(error, 'red');
}

/** An error in a barrel turns up once for every document that runs into it. */
export function distinct(root: string, diagnostics: Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((diagnostic) => [diagnostic.headline(root), diagnostic])).values()];
}

function toJson(root: string, { place, message, hint }: Diagnostic): object {
  const where =
    typeof place === 'object' ? { ...place, file: displayPath(root, place.file) } : { option: place };
  return { ...where, message, hint };
}
