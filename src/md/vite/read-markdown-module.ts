// Internal "Markdown module": the `load` hook in astro/dist/vite-plugin-markdown/index.js renders a `.md` file and
// makes a module of it. The author's text stands there as JSON, so it can match no pattern that starts a line.

/** `const html = () => "…";`, or with images `const html = async () => await updateImageReferences("…");` */
const HTML =
  /^[ \t]*const html = ((?:async )?\(\) => (?:await updateImageReferences\()?)("[^\n]*")(\)?);?[ \t]*$/m;
const RENDERED = 'unescapeHTML(html())';
const CONTENT = /^\s*export const Content = createComponent\(\(result, _props, slots\)/m;

export interface MarkdownModule {
  html: string;
  /**
   * `plain` is the HTML for `compiledContent()`, and `marked` that for the page. `render` is given the code for the
   * latter, and gives the code that renders it. That code can use `result`, `_props` and `slots`.
   */
  edit: (plain: string, marked: string, render: (html: string) => string) => string;
}

/** Gives nothing if the module is not as we know it. */
export function readMarkdownModule(code: string): MarkdownModule | undefined {
  const match = HTML.exec(code);
  const rendered = code.lastIndexOf(RENDERED);
  if (!match || !CONTENT.test(code) || rendered < code.search(CONTENT)) return undefined;
  const { 0: line, 1: before, 2: literal, 3: after, index } = match;
  const getter = (html: string): string => before + JSON.stringify(html) + after;
  return {
    html: JSON.parse(literal!) as string,
    edit: (plain, marked, render) =>
      `${code.slice(0, index)}const html = ${getter(plain)};\nconst __markedHtml = ${getter(marked)};` +
      code.slice(index + line.length, rendered) +
      render('__markedHtml()') +
      code.slice(rendered + RENDERED.length),
  };
}

/** The module with a statement that runs each time its content is rendered. */
export function withStatementOnRender(code: string, statement: string): string {
  return code.replace(new RegExp(`${CONTENT.source}.*$`, 'm'), (line) => `${line} ${statement};`);
}
