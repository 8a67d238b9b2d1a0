import { rmSync } from 'node:fs';

/** Has a file or folder removed when the command ends, by Ctrl-C too. Gives a function that removes it sooner. */
export function removeAtExit(path: string): () => void {
  const remove = (): void => {
    process.off('exit', remove);
    rmSync(path, { recursive: true, force: true });
  };
  process.on('exit', remove);
  return remove;
}
