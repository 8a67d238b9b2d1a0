import { posix } from 'node:path';
import { stat } from '../../shared/paths.ts';

/**
 * The watcher calls it a change when a file is deleted and soon written again, as some editors and git do.
 * We may have looked while it was gone, and only the time of its folder tells that from an edit in place.
 */
export class FolderTimes {
  readonly #times = new Map<string, number | undefined>();

  /** Whether anything may have come or gone beside `file` since `note` was last called there. */
  hasChanged(file: string): boolean {
    const folder = posix.dirname(file);
    return this.#times.get(folder) !== stat(folder)?.mtimeMs;
  }

  note(file: string): void {
    const folder = posix.dirname(file);
    this.#times.set(folder, stat(folder)?.mtimeMs);
  }
}
