// What we rely on in the module that Astro makes of a `.md` file. It has a test in tests/e2e/habits.test.js.
// The author's text stands in that module as JSON, so a pattern that spans lines or starts one cannot match it.

/** Markdown module: the variables that it declares and that a tag could be named after. */
export const HOST_NAMES = ['AstroError', 'AstroErrorData', 'Layout'];

const LAYOUT_IMPORT = /^\s*import Layout from .*$/m;
const FIRST_EXPORT = /^\s*export const frontmatter = /m;
const COMPILED_CONTENT = /(?<=compiledContent\(\) \{\n\s*return )await html\(\)/;
const RENDERED_CONTENT = 'unescapeHTML(html())';

export interface Swaps {
  /** Code for the HTML that `compiledContent()` gives, and for what the page shows. Each may use `html()`. */
  compiled: string;
  rendered: string;
  /** Cleans the frontmatter and the headings, which plugins may have filled from the tree. */
  clean: (code: string) => string;
  keepsLayout: boolean;
}

/** Nothing if the module is not as we know it. */
export function editModule(
  code: string,
  { compiled, rendered, clean, keepsLayout }: Swaps,
): string | undefined {
  const split = code.search(FIRST_EXPORT);
  const content = code.lastIndexOf(RENDERED_CONTENT);
  if (split === -1 || content < split || !COMPILED_CONTENT.test(code)) return undefined;
  const noLayout =
    '\nconst Layout = createComponent((result, props, slots) => render`${slots.default(result)}`);';
  const head = keepsLayout
    ? code.slice(0, split)
    : code.slice(0, split).replace(LAYOUT_IMPORT, () => noLayout);
  const middle = clean(code.slice(split, content)).replace(COMPILED_CONTENT, () => compiled);
  return head + middle + rendered + code.slice(content + RENDERED_CONTENT.length);
}
