import { randomUUID } from 'node:crypto';
import { chmodSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Fault } from '../shared/fault.ts';

/** Swaps in the new text with one rename, so that a crash or a full disk leaves the old file whole. */
export function replaceFile(file: string, before: string, after: string): void {
  const temporary = join(dirname(file), `.${randomUUID()}.tmp`);
  try {
    if (readFileSync(file, 'utf8') !== before) {
      throw new Fault(
        { file },
        'This file changed in the meantime, so it was left alone.',
        'Run this again.',
      );
    }
    writeFileSync(temporary, after, { flush: true });
    chmodSync(temporary, statSync(file).mode);
    renameSync(temporary, file);
  } catch (error) {
    rmSync(temporary, { force: true });
    if (error instanceof Fault) throw error;
    const problem = `This file cannot be written (${(error as NodeJS.ErrnoException).code}), so it was left alone.`;
    throw new Fault({ file }, problem, 'Check the permissions of its folder, and the free space.');
  }
}
