/** On a site of this size, a lower limit made builds slower and saved no memory. */
export const MOST_AT_ONCE = 500;

/**
 * The bundler hands over all documents together. As our plugin is asynchronous, all their trees would be in memory
 * at once. So they wait for the first, which loads MDX's highlighter, and from then on for a free place.
 */
export function paceDocuments(): <T>(compile: () => Promise<T>) => Promise<T> {
  const waiting: (() => void)[] = [];
  let places = 1;
  let running = 0;
  return async (compile) => {
    if (running < places) running++;
    else await new Promise<void>((admit) => waiting.push(admit));
    try {
      return await compile();
    } finally {
      places = MOST_AT_ONCE;
      running--;
      for (const admit of waiting.splice(0, places - running)) {
        running++;
        admit();
      }
    }
  };
}
