import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** A dependency that many sites never need, loaded when it is first used and not by every Astro command. */
export function loadLate<T>(name: string): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= require(name) as T);
}
