import { readFileSync } from 'node:fs';
import { htmlTagNames } from 'html-tag-names';
import { Catalog } from '../../catalog/catalog.ts';
import { isDeclared } from '../../modules/manifest.ts';
import type { InspectedDocument } from '../../plan/inspect.ts';
import { bodyStartOf } from '../../plan/skim-document.ts';
import { NAME } from '../../shared/names.ts';
import { displayPath, isFile } from '../../shared/paths.ts';
import { isImage } from '../../shared/pictures.ts';
import { NO_CLAIMS } from '../../syntax/claims.ts';
import type { UnknownSyntax } from '../../syntax/scan/findings.ts';
import { scan } from '../../syntax/scan/scan.ts';
import { handImports } from '../prune/hand-imports.ts';
import { count } from '../terminal.ts';

/** What sites call the component that suits an alert. */
const CALLOUTS = ['Callout', 'Admonition', 'Alert', 'Aside', 'Note'];

/** Starlight renders these itself. */
const STARLIGHT_ASIDES = /^(?:note|tip|caution|danger)$/;

/** What `init` has seen that an option would serve. It does not set these, as each would change pages. */
export async function suggestOptions(catalog: Catalog, documents: InspectedDocument[]): Promise<string[]> {
  const { config, site } = catalog;
  const names = (await catalog.listedLayers()).flatMap((layer) => [...layer.names.keys()]);
  const callout = CALLOUTS.find((name) => names.includes(name)) ?? 'YourComponent';
  const componentFor = (directive: string): string =>
    names.find((name) => name.toLowerCase() === directive.replaceAll('-', '')) ??
    (htmlTagNames.includes(directive) ? directive : callout);
  const lines: string[] = [];
  const suggest = (files: string[], kind: string, has: string, option: string): void => {
    const distinct = [...new Set(files)];
    if (!distinct[0]) return;
    lines.push(
      `Found ${has} in ${count(distinct.length, kind)}, such as ${displayPath(site.root, distinct[0])}. Add to autoImport():\n  ${option}`,
    );
  };

  const isStarlight = isDeclared(catalog.graph, '@astrojs/starlight');
  const listed = new Set<string>(config.lists.flatMap(({ syntax }) => [...syntax.keys()]));
  const inMarkdown = catalog.files.inSource
    .filter((file) => file.endsWith('.md'))
    .flatMap((file) => {
      const text = readFileSync(file, 'utf8');
      return scan(text, bodyStartOf(text), 'md', NO_CLAIMS).unknown.map((found) => ({ ...found, file }));
    });
  const unlisted = (kind: UnknownSyntax['kind']): typeof inMarkdown =>
    inMarkdown.filter(
      ({ kind: other, name }) => other === kind && !listed.has(`${kind}:${name}`) && !listed.has(`${kind}:*`),
    );
  const filesOf = (found: { file: string }[]): string[] => found.map(({ file }) => file);
  const turnOn = config.markdown ? '' : 'markdown: true, ';

  const tags = config.markdown ? [] : unlisted('tag').filter(({ looksUsed }) => looksUsed);
  suggest(filesOf(tags), '.md file', 'component tags', 'markdown: true');
  const directives = unlisted('directive').filter(
    ({ name }) => !(isStarlight && STARLIGHT_ASIDES.test(name)),
  );
  const entries = [...new Set(directives.map(({ name }) => `'${name}': '${componentFor(name)}'`))]
    .slice(0, 5)
    .join(', ');
  suggest(filesOf(directives), '.md file', 'directives', `${turnOn}directives: { ${entries} }`);
  suggest(filesOf(unlisted('alert')), '.md file', 'alerts', `${turnOn}alerts: '${callout}'`);

  const withPictures = documents.filter((document) =>
    handImports(document).some(({ specifier }) => isImage(specifier)),
  );
  suggest(
    config.images ? [] : filesOf(withPictures),
    'file',
    'imported pictures',
    `images: true   // then write src="./chart.png"`,
  );
  const withElements = documents.filter(({ facts }) =>
    [...(facts.own?.keys ?? [])].some((key) => /^[a-z]/.test(key)),
  );
  suggest(
    filesOf(withElements),
    'file',
    '`export const components`',
    `elements: { ${elementsIn(withElements[0])} }`,
  );

  const hasKnip =
    isDeclared(catalog.graph, 'knip') || KNIP_CONFIGS.some((name) => isFile(`${site.root}/${name}`));
  const isSetUp = KNIP_CONFIGS.some(
    (name) => isFile(`${site.root}/${name}`) && readFileSync(`${site.root}/${name}`, 'utf8').includes(NAME),
  );
  if (hasKnip && !isSetUp) {
    lines.push(
      `Knip finds components by their imports. So that it sees ours, add to knip.config.js:\n  export { default } from '${NAME}/knip';`,
    );
  }
  return lines;
}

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
