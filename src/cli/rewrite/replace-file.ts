import { randomUUID } from 'node:crypto';
import {
  chmodSync,
  chownSync,
  existsSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { Diagnostic } from '../../shared/diagnostic.ts';

export interface Change {
  file: string;
  before: string;
  after: string;
  /** The file's new path, if it gets one. */
  renameTo?: string;
}

/** Throws if a file must be left alone. A rename would replace a read-only file without a word. */
export function verifyWritable({ file, before, renameTo }: Change): void {
  const refuse = (problem: string, hint: string): never => {
    throw new Diagnostic({ file }, `${problem}, so it was left alone.`, hint);
  };
  if (!existsSync(file) || readFileSync(file, 'utf8') !== before) {
    refuse('This file changed in the meantime', 'Run this again.');
  }
  if ((statSync(file).mode & 0o200) === 0) {
    refuse('This file is read-only', 'Make it writable, and run this again.');
  }
  if (renameTo && existsSync(renameTo)) {
    refuse('This file has an .mdx file of the same name', 'Rename one of the two.');
  }
}

/** Swaps in the new text with one rename, so that a crash or a full disk leaves the old file whole. */
export function replaceFile({ file, after, renameTo }: Change): void {
  const temporary = join(dirname(file), `.${randomUUID()}.tmp`);
  try {
    const { mode, uid, gid } = statSync(file);
    writeFileSync(temporary, after, { flush: true });
    const own = statSync(temporary);
    if (own.uid !== uid || own.gid !== gid) chownSync(temporary, uid, gid);
    chmodSync(temporary, mode);
    renameSync(temporary, renameTo ?? file);
    if (renameTo) rmSync(file);
  } catch (error) {
    rmSync(temporary, { force: true });
    const { code, syscall } = error as NodeJS.ErrnoException;
    // Only root may give a file away, but others may be allowed to write into it.
    if (syscall === 'chown' && writeInPlace(file, after, renameTo)) return;
    const problem = `This file cannot be written (${code}), so it was left alone.`;
    throw new Diagnostic({ file }, problem, 'Check the permissions of its folder, and the free space.');
  }
}

function writeInPlace(file: string, text: string, renameTo: string | undefined): boolean {
  try {
    writeFileSync(file, text, { flush: true });
    if (renameTo) renameSync(file, renameTo);
    return true;
  } catch {
    return false;
  }
}
