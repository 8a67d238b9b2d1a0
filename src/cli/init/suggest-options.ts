import { htmlTagNames } from 'html-tag-names';
import { Catalog } from '../../catalog/catalog.ts';
import type { Config } from '../../config-schema/config.ts';
import { isDeclared } from '../../modules/manifest.ts';
import type { InspectedDocument } from '../../plan/inspect.ts';
import { bodyStartOf } from '../../plan/skim-document.ts';
import { NAME } from '../../shared/names.ts';
import { displayPath, isFile, readText } from '../../shared/paths.ts';
import { isImage } from '../../shared/pictures.ts';
import { NO_CLAIMS } from '../../syntax/claims.ts';
import { scan } from '../../syntax/scan/scan.ts';
import { handImports } from '../prune/hand-imports.ts';
import { count } from '../terminal.ts';

/** What sites call the component that suits an alert. */
const CALLOUTS = ['Callout', 'Admonition', 'Alert', 'Aside', 'Note'];

/** Starlight renders these itself. */
const STARLIGHT_ASIDES = /^(?:note|tip|caution|danger)$/;

const KNIP_CONFIGS = [
  'knip.json',
  'knip.jsonc',
  '.knip.json',
  '.knip.jsonc',
  'knip.js',
  'knip.ts',
  'knip.config.js',
  'knip.config.ts',
];

/** An option, and the files that show the need for it. */
interface Suggestion {
  option: string;
  /** What those files have, such as `directives`. */
  has: string;
  found: { file: string }[];
}

/** What `init` has seen that an option would serve. It does not set these, as each would change pages. */
export async function suggestOptions(catalog: Catalog, documents: InspectedDocument[]): Promise<string[]> {
  const suggestions = [...(await forMarkdown(catalog)), ...forMdx(catalog.config, documents)];
  const lines = suggestions.flatMap(({ option, has, found }) => {
    const files = [...new Set(found.map(({ file }) => file))];
    if (!files[0]) return [];
    const amount = count(files.length, files[0].endsWith('.md') ? '.md file' : 'file');
    return `Found ${has} in ${amount}, such as ${displayPath(catalog.site.root, files[0])}. Add to autoImport():\n  ${option}`;
  });
  return [...lines, ...forKnip(catalog)];
}

async function forMarkdown(catalog: Catalog): Promise<Suggestion[]> {
  const { config, files, graph } = catalog;
  const names = (await catalog.listedLayers()).flatMap((layer) => [...layer.names.keys()]);
  const callout = CALLOUTS.find((name) => names.includes(name)) ?? 'YourComponent';
  const componentFor = (directive: string): string =>
    names.find((name) => name.toLowerCase() === directive.replaceAll('-', '')) ??
    (htmlTagNames.includes(directive) ? directive : callout);

  const listed = new Set<string>(config.lists.flatMap(({ syntax }) => [...syntax.keys()]));
  const unlisted = files.inSource
    .filter((file) => file.endsWith('.md'))
    .flatMap((file) => {
      const text = readText(file);
      return scan(text, bodyStartOf(text), 'md', NO_CLAIMS).unknown.map((found) => ({ ...found, file }));
    })
    .filter(({ kind, name }) => !listed.has(`${kind}:${name}`) && !listed.has(`${kind}:*`));
  const isStarlight = isDeclared(graph, '@astrojs/starlight');
  const tags = unlisted.filter(({ looksUsed }) => looksUsed && !config.markdown);
  const alerts = unlisted.filter(({ kind }) => kind === 'alert');
  const directives = unlisted.filter(
    ({ kind, name }) => kind === 'directive' && !(isStarlight && STARLIGHT_ASIDES.test(name)),
  );
  const entries = [...new Set(directives.map(({ name }) => `'${name}': '${componentFor(name)}'`))].slice(
    0,
    5,
  );
  const turnOn = config.markdown ? '' : 'markdown: true, ';
  return [
    { has: 'component tags', found: tags, option: 'markdown: true' },
    { has: 'directives', found: directives, option: `${turnOn}directives: { ${entries.join(', ')} }` },
    { has: 'alerts', found: alerts, option: `${turnOn}alerts: '${callout}'` },
  ];
}

function forMdx({ images }: Config, documents: InspectedDocument[]): Suggestion[] {
  const withPictures = documents.filter(
    (document) => !images && handImports(document).some(({ specifier }) => isImage(specifier)),
  );
  const withElements = documents.filter(({ facts }) =>
    [...(facts.own?.keys ?? [])].some((key) => /^[a-z]/.test(key)),
  );
  return [
    {
      has: 'imported pictures',
      found: withPictures,
      option: 'images: true   // then write src="./chart.png"',
    },
    {
      has: '`export const components`',
      found: withElements,
      option: `elements: { ${elementsIn(withElements[0])} }`,
    },
  ];
}

function forKnip({ graph, site }: Catalog): string[] {
  const configs = KNIP_CONFIGS.map((name) => `${site.root}/${name}`).filter(isFile);
  const hasKnip = isDeclared(graph, 'knip') || configs.length > 0;
  if (!hasKnip || configs.some((file) => readText(file).includes(NAME))) return [];
  return [
    `Knip finds components by their imports. So that it sees ours, add to knip.config.js:\n  export { default } from '${NAME}/knip';`,
  ];
}

/** `a: 'Link'` for `export const components = { a: Link }`. */
function elementsIn(document: InspectedDocument | undefined): string {
  const code = document?.blocks.map(({ value }) => value).join('\n') ?? '';
  return [...(document?.facts.own?.keys ?? [])]
    .filter((key) => /^[a-z]\w*$/.test(key))
    .map(
      (key) =>
        `${key}: '${new RegExp(String.raw`\b${key}\s*:\s*(\p{Lu}\w*)`, 'u').exec(code)?.[1] ?? 'YourComponent'}'`,
    )
    .join(', ');
}
