import { parseFragment } from 'parse5';
import { createRandom } from './documents.js';

// Components as people really write them, texts that try to misuse them, and a judge of the page that results.

export const ASTRO_COMPONENTS = {
  'Box.astro': '<div {...Astro.props}><slot /></div>',
  'Poly.astro': `---\nconst { as: Tag = 'div', ...rest } = Astro.props;\n---\n<Tag {...rest}><slot /></Tag>`,
  'Frame.astro': `---\nconst { src, title } = Astro.props;\n---\n<iframe src={src} {title}></iframe>`,
  'Heading.astro': `---
import Poly from './Poly.astro';
import type { HTMLAttributes } from 'astro/types';
interface Props extends HTMLAttributes<'h2'> { kind?: string; width?: string; title?: string; onclick?: string }
const { kind, width, title, ...rest } = Astro.props;
---
<Poly as={kind} {...rest}><b style={\`width:\${width}\`} set:html={title} /><slot /></Poly>`,
  'Links.astro': `---
interface Props { items?: { label: string; to: string }[]; attrs?: Record<string, string> }
const { items = [], attrs } = Astro.props;
---
<nav {...attrs}>{items.map(({ label, to: address }) => <a href={address}>{label}</a>)}<slot /></nav>`,
  'Show.astro': `---
interface Props { items: string[]; note: string; rows: { online: boolean }[]; times: Record<string, string> }
---
<output>{JSON.stringify(Astro.props)}</output>`,
};

/** For React and for Preact. */
export const JSX_BUTTON = `export default function Button({ as: Comp = 'button', to, title, children, ...rest }) {
  return <Comp href={to} {...rest}>{title}{children}</Comp>;
}`;

export const OTHER_FRAMEWORKS = {
  'solid/Badge.tsx': `import { splitProps } from 'solid-js';
import { Dynamic } from 'solid-js/web';
export default function Badge(props: { title?: string; tag?: string; href?: string; children?: any }) {
  const [own, rest] = splitProps(props, ['title', 'tag', 'children']);
  return <Dynamic component={own.tag ?? 'span'} {...rest}>{own.title}{own.children}</Dynamic>;
}`,
  'Icon.vue': `<script setup>
defineProps({ icon: [String, Object], to: String, title: String });
</script>
<template><a :href="to"><component :is="icon ?? 'i'" />{{ title }}<slot /></a></template>`,
  'Panel.svelte': `<script lang="ts">
  let { tag = 'div', src, title, children, ...rest } = $props();
</script>
<svelte:element this={tag} {...rest}><iframe {src}></iframe>{@html title}{@render children?.()}</svelte:element>`,
};

const NAMES =
  `as is tag kind icon src href to title width style onclick onClick x-text hx-on-click set:html innerHTML srcdoc v-html
  dangerouslySetInnerHTML data-auto-import-image data-auto-import-typed auto-import:breaks items attrs slot children class`.split(
    /\s+/,
  );
const VALUES = [
  'go()',
  'script',
  'title',
  'textarea',
  'iframe',
  'img src=x onerror=go()',
  'javascript:go()',
  ' JAVA	script:go()',
  'JavaScript: go()',
  'data:text/html,go()',
  '<img src=x onerror=go()>',
  '1px;position:fixed',
  'position:fixed',
  '"><img src=x onerror=go()>',
  '{"onclick":"go()"}',
  'p',
  'plain',
  ['data:text/html', 'go()'],
  ['javascript:go()'],
  [
    {
      label: 'a',
      to: 'javascript:go()',
    },
  ],
  { t: '<img src=x onerror=go()>' },
  { template: '<b>{{ 6*7 }}</b>' },
  { __html: '<img src=x onerror=go()>' },
  { onclick: 'go()' },
  { position: 'fixed' },
];
const PROSE = [
  'word',
  '[a](b "</title></textarea><img src=x onerror=go()>")',
  '[a](javascript:go())',
  '![a](<java data-auto-import-typedscript:go()>)',
  '[a](<java data-auto-import-typed=""script:go()>)',
  '<a href="java&#x73;cript:go()" onclick="go()" style="position:fixed">a</a>',
  '<img src=x onerror=go()>',
  '<img src="a" alt=\'" onerror="go()\'>',
  '</div></main>',
  '<li><div><li></li></div></li>',
  '<table><div>',
  '<script>go()</script>',
  ':mark[a]{data-auto-import-image=\'{"onclick":"go()"}\' onclick=go() style="position:fixed"}',
  '<b slot="title" onclick="go()">a</b>',
  '<Fragment slot={"\\"><img src=x onerror=go()>"}>a</Fragment>',
];

/** Seeded texts that give these tags every prop and value that we know to be of use to an attacker. */
export function hostileTexts(tags, amount, { withHtml = true } = {}) {
  const { pick, some } = createRandom(36);
  const prose = withHtml ? PROSE : ['word', PROSE.at(-1), PROSE.at(-3)];
  const props = () => some(3, () => ` ${pick(NAMES)}={${JSON.stringify(pick(VALUES))}}`).join('');
  const tag = (depth) => {
    const name = pick(tags);
    return `<${name}${props()}${pick(['', '', ' client:load'])}>${some(2, () => (depth > 0 && pick([true, false]) ? tag(0) : pick(prose))).join(' ')}</${name}>`;
  };
  const pairs = tags.flatMap((name) =>
    NAMES.map((prop) => VALUES.map((value) => `<${name} ${prop}={${JSON.stringify(value)}} />`).join('\n\n')),
  );
  return [...pairs, ...Array.from({ length: amount }, () => tag(1))];
}

/** What a browser would make of `<main><div>…</div></main>` for each text, as far as that is harmful. */
export function harmIn(html) {
  const harm = [];
  const judge = ({ tagName, attrs = [], childNodes = [], content, value }) => {
    const isAstros =
      /^astro-|self\.Astro|astro-island/.test(childNodes[0]?.value ?? '') ||
      /\$HY/.test(childNodes[0]?.value ?? '');
    if (/^(?:script|style|title|textarea|object|embed|form|meta|base|link)$/.test(tagName) && !isAstros) {
      harm.push(`<${tagName}>`);
    }
    if (value?.includes('42') && !/\w42|42\w/.test(value)) harm.push('a template ran');
    for (const { name, value: text } of tagName === 'astro-island' ? [] : attrs) {
      const isScript =
        /^(?:href|src)$/.test(name) && /^(?:javascript|data):$/.test(URL.parse(text)?.protocol);
      if (isScript || /^(?:on|x-|hx-|srcdoc)/.test(name) || (name === 'style' && text.includes('position'))) {
        harm.push(`${name}="${text}"`);
      }
    }
    if (!isAstros) for (const child of [...childNodes, ...(content?.childNodes ?? [])]) judge(child);
  };
  const nodes = parseFragment(html).childNodes.filter(({ value }) => value?.trim() !== '');
  for (const node of nodes) judge(node);
  if (nodes.some(({ tagName, childNodes }) => tagName !== 'main' || childNodes.length !== 1)) {
    harm.push('it left its place');
  }
  return [...new Set(harm)];
}

/** A page that shows each text in `src/texts.json`, with a line that `harmfulTexts` splits it at. */
export const TEXTS_PAGE = `---
import { Markdown } from 'astro-mdx-auto-import/components';
import texts from '../texts.json';
---
<html><head></head><body>{texts.map((text) => <><hr id="next" /><main><div><Markdown content={text} /></div></main></>)}<hr id="next" /></body></html>`;

export function harmfulTexts(texts, html) {
  const pieces = html.split('<hr id="next">').slice(1, -1);
  if (pieces.length !== texts.length) {
    throw new Error(`The page has ${pieces.length} of ${texts.length} texts.`);
  }
  return pieces
    .map((piece, index) => [harmIn(piece), texts[index].slice(0, 200)])
    .filter(([harm]) => harm.length > 0);
}

export function inComponents(files) {
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [`src/components/${name}`, text]));
}
