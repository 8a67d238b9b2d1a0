import { groupBy } from '../shared/maps.ts';
import type { Sink, Sinks } from '../shared/prop-types.ts';
import { expressionEnd } from '../syntax/scan/code-in-text.ts';
import { keyOf, nodesIn, textOfNode, type SourceModule, type TsNode } from './source.ts';

// Finds where a component puts its props, by the names in its text. One search serves the templates of all frameworks.
// It does not know scopes, so it may see a flow that is not there. That errs on the safe side.

/** `from` may end up in `to`. An attribute is `@href`, so that it is not taken for a variable. */
interface Flow {
  from: string[];
  to: string;
  /** The code between them. */
  code: string;
}

/** By what an attribute is called. Those of another component are known only once that is read. */
const ATTRIBUTES: Record<Exclude<Sink, 'spread'>, RegExp> = {
  element: /^(?:is|this|component)$/,
  url: /^(?:href|src|srcset|action|formaction|poster|ping|background|xlink:href|data-(?:src|href|url))$/i,
  style: /^(?:style(?::.*)?|define:vars)$/,
  html: /^(?:set:html|v-html|innerHTML|outerHTML|dangerouslySetInnerHTML|srcdoc)$/i,
  script: /^(?:x-(?:on|data|init|text|html|bind|effect|show|if).*|hx-(?:on|vals).*)$/,
};

/** What a prop of a component that we cannot read is likely to be, by its name. */
const UNREAD: Record<Exclude<Sink, 'spread'>, RegExp> = {
  element: /^(?:as|is|tag|tagName|element|component|render)$/i,
  url: /^(?!(?:alt|caption|children|code|description|heading|label|name|summary|text|title)$)/,
  style: /^(?:style|sx|css)$/,
  html: /html$|^srcdoc$/i,
  script: /^on(?:[A-Z]|(?!ly|ce$|line|boarding|e$)[a-z]{3})|^(?:x|hx|v)-/,
};

/** The sinks of a component whose source we cannot read, given the names of its props and their keys. */
export function guessSinks(names: string[]): Sinks {
  const sinks = Object.entries(UNREAD).map(([sink, pattern]) => [
    sink,
    names.filter((name) => pattern.test(name)),
  ]);
  return Object.fromEntries(sinks) as Sinks;
}

/** The tags in a text that are not HTML's, such as `Icon` and `props.as`. */
export function componentTagsIn(text: string): string[] {
  return [...new Set(text.match(/(?<=(?<![\w$])<)(?:[A-Z][\w$.]*|[\w$]+\.[\w$.]+)(?=[\s/>])/g))];
}

interface ComponentText {
  /** The component's code and template. */
  text: string;
  module: SourceModule;
  /** The names of its props, and of their keys at any depth. */
  names: string[];
  /** The sinks of the components that it renders. `undefined` is one that cannot be read. */
  inner: (Sinks | undefined)[];
}

export function findSinks({ text, module, names, inner }: ComponentText): Sinks {
  const flows = [...flowsInScript(module), ...flowsInTemplate(text)];
  const spread = [...text.matchAll(/\{\s*\.\.\.([^{}]+)\}(?=[\s/>{])|v-bind="([^"]+)"/g)].flatMap(
    ([, a, b]) => identifiersIn(a ?? b!),
  );
  // What is spread becomes attributes by its own names.
  if (spread.length > 0) flows.push(...names.map((name) => ({ from: [name], to: `@${name}`, code: name })));
  const attributes = flows.flatMap(({ to }) => (to.startsWith('@') ? to.slice(1) : []));
  const ofInner = inner.map((sinks) => sinks ?? guessSinks(attributes));
  const isAstro = module.file.endsWith('.astro');

  const isSink = (sink: Sink, name: string): boolean =>
    ofInner.some((sinks) => sinks[sink]?.includes(name)) ||
    (sink !== 'spread' && ATTRIBUTES[sink].test(name)) ||
    (sink === 'url' && name === 'data' && text.includes('<object')) ||
    // In a framework a handler is a function, and in Astro it is text.
    (sink === 'script' &&
      UNREAD.script.test(name) &&
      (isAstro || !/^on[A-Z]/.test(name)) &&
      !module.file.endsWith('.svelte'));
  const inCalls = (pattern: RegExp): string[] =>
    [...text.matchAll(pattern)].flatMap(([, code]) => identifiersIn(code!));
  const direct: Record<Sink, string[]> = {
    element: [
      ...componentTagsIn(text).flatMap(identifiersIn),
      ...inCalls(/\b(?:createElement|h|_?jsxs?|resolveDynamicComponent)\(([^,()]+)/g),
    ],
    url: [
      ...names.filter((name) => /(?:href|src|url|link)s?$/i.test(name)),
      ...inCalls(/\b(?:href|src|location)\s*(?::|=(?![={"']))([^,;}\n]+)/g),
    ],
    style: [],
    html: inCalls(/(?:\{@html|\b__html\s*:|\binnerHTML\s*:)([^}]+)/g),
    script: [],
    spread,
  };
  const sinks = (Object.keys(direct) as Sink[]).map((sink) => {
    const starts = [
      ...direct[sink],
      ...attributes.filter((name) => isSink(sink, name)).map((name) => `@${name}`),
    ];
    const reached = flowingInto(starts, flows, sink);
    return [sink, names.filter((name) => reached.has(name))] as const;
  });
  return Object.fromEntries(sinks.filter(([, found]) => found.length > 0));
}

/** The names from which a value can get to one of `starts`. */
function flowingInto(starts: string[], flows: Flow[], sink: Sink): Set<string> {
  const byTarget = groupBy(flows, ({ to }) => to);
  const reached = new Set(starts);
  for (const name of reached) {
    for (const { from, code } of byTarget.get(name) ?? []) {
      // `/tags/${tag}` cannot choose its scheme.
      if (sink === 'url' && /^\s*(?:`|['"](?=.*\+))(?:[/#?.]|(?:https?|mailto|tel):)/.test(code)) continue;
      // `highlight(code)` makes HTML of its own, and answers for that.
      const sources =
        sink === 'html'
          ? identifiersIn(code.replace(/\b(?!(?:map|flatMap|String)\b)[\w$]+\([^()]*\)/g, ''))
          : from;
      for (const source of sources) reached.add(source);
    }
  }
  return reached;
}

/** The variables and keys whose value some code may give. A condition and a key to look up give none. */
function identifiersIn(code: string): string[] {
  const withoutText = code
    .replace(/'[^'\n]*'|"[^"\n]*"/g, (text) =>
      /^.[\w$-]+.$/.test(text) && code.includes(`[${text}]`) ? `].${text.slice(1, -1)}[` : '""',
    )
    .replace(/`(?:[^`$]|\$(?!\{))*(?=\$\{)|(?<=\})[^`${}]*(?=`|\$\{)|`[^`$]*`/g, ' ');
  const withoutTests = withoutText
    .replace(/[\w$.]+\s*(?:[!=]==?\s*[\w$."]+\s*)?(?:\?(?![.?])|&&)(?<!\?\?)/g, ' ')
    .replace(/(?<=[\w$)\]}])\[[^[\]]*\]/g, ' ');
  return withoutTests.match(/[A-Za-z_$][\w$]*/g) ?? [];
}

function flowsInScript(module: SourceModule): Flow[] {
  return nodesIn(module.statements).flatMap((node): Flow[] => {
    const [target, value] =
      node.type === 'VariableDeclarator' ? [node.id, node.init] : [node.left, node.right];
    if (node.type === 'ObjectPattern') {
      return node.properties!.flatMap((item) => {
        const [key, local] = [keyOf(item), item.value as TsNode | undefined];
        return key && local ? { from: [key], to: (local.left ?? local).name ?? '', code: key } : [];
      });
    }
    if (!target || !value || !/^(?:VariableDeclarator|Assignment\w+|ForOfStatement)$/.test(node.type)) {
      return [];
    }
    // A component is no value of its props, but `const href = () => props.to` is.
    const code = textOfNode(module, value);
    if (/Function/.test(value.type) && /<[\w>]/.test(code) && !code.includes('`')) return [];
    const targets = target.type === 'Identifier' ? [target.name] : identifiersIn(textOfNode(module, target));
    return targets.map((to) => ({ from: identifiersIn(code), to, code }));
  });
}

/** `items.map((item) =>`, `v-for="item in items"`, `{#each items as item}` and `<For each={items}>{(item) =>`. */
const LOOPS = [
  /(?<list>[\w$.?]+\)?)(?:\.\w+\([^()]*\))*\??\.(?:map|flatMap|forEach)\(\s*(?:async\s*)?(?<item>\([^()]*\)|[\w$]+)/g,
  /v-for="(?<item>[^"]+?)\s(?:in|of)\s(?<list>[^"]+)"/g,
  /\{#each\s(?<list>[^{}]+?)\sas\s(?<item>[^\n]+?)\}(?!\s*[,}])/g,
  /\{@const\s(?<item>[^=]+)=(?<list>[^}]+)/g,
  /each=\{(?<list>[^{}]+)\}[^{}]*\{\s*(?<item>\([^()]*\)|[\w$]+)/g,
];

function flowsInTemplate(text: string): Flow[] {
  const flows: Flow[] = [];
  const add = (to: string, code: string): void => void flows.push({ from: identifiersIn(code), to, code });
  // `href={…}`, Vue's `:href="…"`, and Svelte's `href="{…}"`.
  for (const { 0: start, 1: name, index } of text.matchAll(/(?<=\s)([\w:@.-]+)=(?=[{"`])/g)) {
    const from = index + start.length;
    const isBraces = text[from] === '{';
    const end = isBraces ? (expressionEnd(text, from) ?? from) - 1 : text.indexOf(text[from]!, from + 1);
    const [value, bound] = [text.slice(from + 1, end), /^(?:v-bind)?:(.*)/.exec(name!)?.[1]];
    const isCode = isBraces || bound !== undefined || name!.startsWith('v-');
    if (isCode || value.includes('{')) {
      add(`@${bound ?? name}`, isCode ? value : `\`${value.replace(/\$?\{/g, '${')}\``);
    }
  }
  // The short forms `{href}` and `:href`.
  for (const [, braced, bound] of text.matchAll(/(?<=<[^<>]*\s)\{([\w$]+)\}|(?<=\s):([\w$]+)(?=[\s/>])/g)) {
    add(`@${braced ?? bound}`, braced ?? bound!);
  }
  for (const { groups = {} } of LOOPS.flatMap((pattern) => [...text.matchAll(pattern)])) {
    const { list = '', item = '' } = groups;
    for (const name of identifiersIn(item)) add(name, list);
    for (const [, key, local] of item.matchAll(/([\w$]+)\s*:\s*([\w$]+)/g)) add(local!, key!);
  }
  return flows;
}
