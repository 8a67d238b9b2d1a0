export type Matcher = (text: string) => boolean;

/** Matches what any pattern does, less what one with a `!` takes out. With only those, it starts from everything. */
export function anyBut(patterns: readonly string[], compile: (pattern: string) => Matcher): Matcher {
  const included = patterns.filter((pattern) => !pattern.startsWith('!')).map((pattern) => compile(pattern));
  const excluded = patterns
    .filter((pattern) => /^!./.test(pattern))
    .map((pattern) => compile(pattern.slice(1)));
  const onlyExcludes = included.length === 0 && excluded.length > 0;
  return (text) =>
    (onlyExcludes || included.some((matches) => matches(text))) && !excluded.some((matches) => matches(text));
}
