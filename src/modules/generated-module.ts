import { createHash } from 'node:crypto';

/** A module that we make up. It has a path, as Astro and its renderers go by paths, but it is never on disk. */
export interface GeneratedModule {
  id: string;
  code: string;
}

/** Matches the path of every generated module. */
export const GENERATED = /\.[\da-f]{10}\.auto-import\.[^/]+$/;

/** The path holds a hash of the code, so a generated module never changes and never needs invalidating. */
export function generateModule(folder: string, name: string, ending: string, code: string): GeneratedModule {
  const hash = createHash('sha1').update(code).digest('hex').slice(0, 10);
  return { id: `${folder}/${name.replace(/\W/g, '_')}.${hash}.auto-import.${ending}`, code };
}
