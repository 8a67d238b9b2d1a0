/**
 * Holds documents back until the first has come out of MDX. That makes all that arrive wait for its highlighter
 * to load, then starts them together; as our plugin is asynchronous, all their trees would be in memory at once.
 */
export function paceDocuments(): <T>(compile: () => Promise<T>) => Promise<T> {
  let first: Promise<unknown> | undefined;
  return (compile) => {
    if (first) return first.then(compile, compile);
    const result = compile();
    first = result;
    return result;
  };
}
