/// <reference lib="dom" />
import type { ComponentReference } from '../plan/reference.ts';
import type { Answers, Item, ShownProblem } from './protocol.ts';

// Everything from the server becomes a text node. Nothing here writes HTML.

export const STYLE = `
  h1 { margin: 0 0 12px; font-size: 22px; color: #fff; }
  h2 { margin: 16px 0 6px; font-size: 15px; }
  input { box-sizing: border-box; width: 100%; padding: 8px 10px; font: inherit; color: #fff; background: #24262d; border: 1px solid #4d5057; border-radius: 6px; }
  main { margin-top: 4px; overflow-y: auto; font-size: 14px; }
  ul { margin: 0; padding: 0; list-style: none; }
  li { display: grid; grid-template-columns: minmax(0, 11em) minmax(0, 1fr) auto; gap: 2px 12px; align-items: center; padding: 6px 2px; border-top: 1px solid #2b2e35; }
  li.problem { display: block; margin-top: 8px; padding: 8px 10px; border: 1px solid #b58a2d; border-radius: 6px; }
  p, details { grid-column: 1 / -1; margin: 2px 0 0; color: #a8adb8; }
  code { color: #fff; overflow-wrap: anywhere; }
  button { padding: 0; font: inherit; text-align: start; color: #e0ccfa; background: none; border: 0; cursor: pointer; overflow-wrap: anywhere; }
  button:hover { text-decoration: underline; }
  summary { cursor: pointer; }
  pre { margin: 6px 0 0; color: #fff; white-space: pre-wrap; }
  @media (max-width: 600px) { li { grid-template-columns: minmax(0, 1fr); justify-items: start; } }
  :focus-visible { outline: 2px solid #e0ccfa; outline-offset: 1px; }`;

export function element(
  tag: string,
  attributes: Record<string, string>,
  ...children: (Node | string)[]
): HTMLElement {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function button(text: string, title: string, act: (node: HTMLElement) => Promise<unknown>): HTMLElement {
  const node = element('button', { type: 'button', title }, text);
  node.addEventListener('click', () => void act(node));
  return node;
}

function fileButton(file: string, text = file, line = 1): HTMLElement {
  const { root } = (window as unknown as { __astro_dev_toolbar__: { root: string } }).__astro_dev_toolbar__;
  const target = encodeURIComponent(`${root}${file}:${line}`);
  return button(text, 'Open in the editor', () => fetch(`/__open-in-editor?file=${target}`));
}

/** How long a row says that it was copied. */
const NOTE_MILLISECONDS = 1500;

function copyButton(text: string, example: string): HTMLElement {
  return button(text, `Copy ${example}`, async (node) => {
    // The clipboard is closed to a page that is served over plain HTTP to another machine.
    const note = await navigator.clipboard?.writeText(example).then(
      () => 'copied',
      () => undefined,
    );
    node.textContent = `${text} ${note ?? 'could not be copied'}`;
    setTimeout(() => (node.textContent = text), NOTE_MILLISECONDS);
  });
}

function referenceView({
  description,
  props,
  open,
  slots = [],
  syntax,
  example,
}: ComponentReference): HTMLElement {
  const lines = (props ?? []).map((prop) => {
    const signature = `${prop.name}${prop.required ? '' : '?'}${prop.type ? `: ${prop.type}` : ''}${prop.default ? ` = ${prop.default}` : ''}`;
    return element('p', {}, element('code', {}, signature), ` ${prop.description ?? ''}`);
  });
  const facts = [
    props ? open && 'It may take other props.' : 'Its source does not show its props.',
    slots.length > 0 && `Slots: ${slots.join(', ')}`,
    syntax.length > 0 && `Also written as: ${syntax.join(', ')}`,
  ];
  const paragraphs = (texts: (string | false | undefined)[]): HTMLElement[] =>
    texts.flatMap((text) => (text ? element('p', {}, text) : []));
  return element(
    'details',
    {},
    element('summary', {}, 'Props and example'),
    ...paragraphs([description]),
    ...lines,
    ...paragraphs(facts),
    element('pre', {}, example),
    copyButton('Copy the example', example),
  );
}

function row({ label, source, file, rule, notes, island, reference, example }: Item): HTMLElement {
  const head = element(
    'code',
    {},
    example ? copyButton(reference ? `<${label} />` : example, example) : label,
  );
  const badge = element('astro-dev-toolbar-badge', { 'badge-style': 'gray' }, rule);
  const where = file ? fileButton(file, source) : element('span', {}, source);
  const more = [...notes, ...(island ? [`An island: ${island}.`] : [])].map((note) => element('p', {}, note));
  return element('li', {}, head, where, badge, ...more, ...(reference ? [referenceView(reference)] : []));
}

export function problemsView(problems: ShownProblem[]): HTMLElement {
  const items = problems.map(({ file, line, headline, hint }) =>
    element(
      'li',
      { class: 'problem' },
      file ? fileButton(file, headline, line) : headline,
      element('p', {}, hint),
    ),
  );
  return element('ul', { 'aria-label': 'Problems' }, ...items);
}

export function documentsView(documents: Answers['documents']): HTMLElement[] {
  if (documents.length === 0) return [element('p', {}, 'No document was rendered for this page.')];
  return documents.flatMap(({ file, isString, items }) => [
    element('h2', {}, isString ? `What a string in ${file} may use` : fileButton(file)),
    items.length > 0
      ? element('ul', {}, ...items.map(row))
      : element('p', {}, isString ? 'No component.' : 'It uses no auto-import.'),
  ]);
}

export function searchView({ items, total }: Answers['search']): HTMLElement[] {
  const amount =
    total > items.length ? `${items.length} of ${total} names` : `${total} ${total === 1 ? 'name' : 'names'}`;
  return [element('h2', { role: 'status' }, amount), element('ul', {}, ...items.map(row))];
}
