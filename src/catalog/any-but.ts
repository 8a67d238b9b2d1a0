export type Matcher<T = string> = (subject: T) => boolean;

/** Matches what any pattern does, less what one with a `!` takes out. With only those, it starts from everything. */
export function anyBut<T>(patterns: readonly string[], compile: (pattern: string) => Matcher<T>): Matcher<T> {
  const included = patterns.filter((pattern) => !pattern.startsWith('!')).map((pattern) => compile(pattern));
  const excluded = patterns
    .filter((pattern) => /^!./.test(pattern))
    .map((pattern) => compile(pattern.slice(1)));
  const onlyExcludes = included.length === 0 && excluded.length > 0;
  return (subject) =>
    (onlyExcludes || included.some((matches) => matches(subject))) &&
    !excluded.some((matches) => matches(subject));
}
