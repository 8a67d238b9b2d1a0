const KEYWORDS = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof var void while with yield`.split(/\s+/),
);

/** As the source of a Unicode pattern. */
export const DIRECTIVE_NAME = String.raw`\p{L}(?:[\p{L}\p{N}_-]*[\p{L}\p{N}])?`;

/** Whether a word can follow a dot or stand as a key. Keywords can. */
export function isIdentifierName(word: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(word);
}

/** Whether a word can name a variable. */
export function isIdentifier(word: string): boolean {
  return isIdentifierName(word) && !KEYWORDS.has(word);
}

/** MDX's rule: `<Box>` and `<_box>` are components, `<box>` and `<My-box>` are elements. */
export function isComponentName(word: string): boolean {
  return isIdentifierName(word) && !/^[a-z]/.test(word);
}

/** Whether a word names an HTML element, such as `h2` or `my-box`. */
export function isElementName(word: string): boolean {
  return /^[a-z][\w-]*$/.test(word);
}

export function capitalise(word: string): string {
  return word.replace(/^./u, (letter) => letter.toUpperCase());
}

/** Text as a JavaScript string literal. All text that goes into generated code passes through here. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`);
}

/** Text as the key of an object literal. A plain `__proto__` key would set the prototype. */
export function propertyKey(key: string): string {
  if (key === '__proto__') return `[${quote(key)}]`;
  return isIdentifierName(key) ? key : quote(key);
}

/** The directives of an island that Astro has by itself. */
export const BUILT_IN_DIRECTIVES =
  'client:load client:idle client:visible client:media client:only server:defer'.split(' ');

/** `Card` for the tag `Card.Title`, and for `Card` itself. */
export function rootOf(tag: string): string {
  return tag.split('.', 1)[0]!;
}
