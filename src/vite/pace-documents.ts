import type { Plugin } from 'vite';
import { NAME } from '../shared/package-name.ts';

/** A document that fails never comes out of MDX. After each such wait, a larger batch is let in. */
const PATIENCE_MS = 2000;
const GROWTH = 4;

/**
 * Holds documents back until one has compiled. MDX makes all that arrive wait for its highlighter to load,
 * then starts them together; as our plugin is asynchronous, all their trees would be in memory at once.
 */
export function paceDocuments(): Plugin[] {
  const filter = { id: /\.mdx$/ };
  const waiting: (() => void)[] = [];
  let timer: NodeJS.Timeout | undefined;
  let isOpen = false;

  const admit = (count: number): void => {
    const batch = waiting.splice(0, count);
    for (const letIn of batch) letIn();
    clearTimeout(timer);
    timer = isOpen || batch.length === 0 ? undefined : setTimeout(admit, PATIENCE_MS, count * GROWTH);
  };
  const hold = (): Promise<void> =>
    new Promise((resolve) => {
      waiting.push(resolve);
      if (!timer) admit(1);
    });
  const release = (): void => {
    isOpen = true;
    admit(Infinity);
  };
  return [
    {
      name: `${NAME}:hold-documents`,
      apply: 'build',
      buildStart() {
        isOpen = false;
      },
      transform: { order: 'pre', filter, handler: () => (isOpen ? undefined : hold()) },
    },
    { name: `${NAME}:release-documents`, apply: 'build', transform: { filter, handler: release } },
  ];
}
