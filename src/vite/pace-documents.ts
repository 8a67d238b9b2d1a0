import type { Plugin } from 'vite';
import { NAME } from '../shared/package-name.ts';

/** How long to wait for a first document that fails, and so never comes out of MDX. */
const PATIENCE_MS = 2000;

/**
 * Holds documents back until the first one has compiled. MDX makes all that arrive wait for its highlighter to
 * load, then starts them together; as our plugin is asynchronous, all their trees would be in memory at once.
 */
export function paceDocuments(): Plugin[] {
  const filter = { id: /\.mdx$/ };
  let gate: Promise<void> | undefined;
  let open = (): void => {};

  const close = (): void => {
    gate = new Promise((resolve) => {
      const timer = setTimeout(resolve, PATIENCE_MS);
      open = () => resolve(clearTimeout(timer));
    });
  };
  return [
    {
      name: `${NAME}:hold-documents`,
      apply: 'build',
      buildStart() {
        gate = undefined;
      },
      transform: { order: 'pre', filter, handler: () => gate ?? close() },
    },
    { name: `${NAME}:release-documents`, apply: 'build', transform: { filter, handler: () => open() } },
  ];
}
