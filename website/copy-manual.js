import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';

// The manual lives in `docs/`, where a Git host shows it. This makes Starlight's pages of those files.

const REPO = new URL('../', import.meta.url);
const PAGES = new URL('src/content/docs/', import.meta.url);
const EXAMPLES = new URL('src/components/examples/', import.meta.url);

/** A code block. One that is marked `live` is also rendered, below its source. */
const FENCE = /^(`{3,})(\w*)( live)?\n([^]*?)^\1$/gm;
const LINK = /\]\((?!https?:)[./\w]*?([\w-]+)\.md(#[^)]*)?\)/g;

/** A block that starts with the path of a component, or a partial after the sentence that gives its path. */
const COMPONENT = /^```\w+\n((?:---\n)?\/\/ src\/components\/([\w.]+)\n[^]*?)^```$/gm;
const PARTIAL = /`src\/components\/(\w+\.md)`:\n\n```md\n([^]*?)^```$/gm;
/** The address of the repository, as the manual has it. */
const PLACEHOLDER = 'https://github.com/OWNER/astro-mdx-auto-import';

export function copyManual(repository = PLACEHOLDER) {
  return {
    name: 'copy-manual',
    hooks: {
      'astro:config:setup': ({ addWatchFile, config }) => {
        for (const folder of [PAGES, EXAMPLES]) {
          rmSync(folder, { recursive: true, force: true });
          mkdirSync(folder, { recursive: true });
        }
        const inDocs = readdirSync(new URL('docs/', REPO)).map((name) => `docs/${name}`);
        for (const path of ['README.md', 'CHANGELOG.md', 'CONTRIBUTING.md', ...inDocs]) {
          const file = new URL(path, REPO);
          addWatchFile(file);
          if (!path.endsWith('.md')) cpSync(file, new URL(basename(path), PAGES));
          else {
            writePage(
              slugOf(basename(path, '.md')),
              readFileSync(file, 'utf8').replaceAll('\r\n', '\n').replaceAll(PLACEHOLDER, repository),
            );
          }
        }
        const notFound = `There is no such page. Search above, or start at [the overview](${config.base}).`;
        writeFileSync(
          new URL('404.md', PAGES),
          `---\ntitle: Not found\ntemplate: splash\npagefind: false\n---\n${notFound}\n`,
        );
      },
    },
  };
}

function slugOf(name) {
  return name === 'README' ? '' : name.toLowerCase();
}

function writePage(slug, text) {
  writeComponents(text);
  const [heading, title] = /^# (.*)\n/.exec(text);
  const body = text
    .slice(heading.length)
    .replace(
      LINK,
      (_, name, hash = '') => `](${slug ? '../' : './'}${slugOf(name) && `${slugOf(name)}/`}${hash})`,
    )
    .replace(FENCE, (block, fence, lang, isLive, code) =>
      lang === 'console'
        ? asCommandAndOutput(code)
        : isLive
          ? `${fence}${lang}\n${code}${fence}\n\n<Result>\n\n${lang === 'astro' ? asComponent(slug, code) : code}\n</Result>`
          : block,
    );
  const frontmatter = `---\ntitle: ${JSON.stringify(title.replaceAll('`', ''))}\n---\n`;
  writeFileSync(new URL(`${slug || 'index'}.md`, PAGES), frontmatter + body);
}

/** The live examples use the very components that the manual prints. */
function writeComponents(text) {
  for (const [, code, name] of text.matchAll(COMPONENT)) writeFileSync(new URL(name, EXAMPLES), code);
  for (const [, name, code] of text.matchAll(PARTIAL)) writeFileSync(new URL(name, EXAMPLES), code);
}

/** Two blocks, so that the copy button takes the command alone, and the output keeps its columns. */
function asCommandAndOutput(code) {
  const [, command, output] = /^\$ (.*)\n([^]*)/.exec(code);
  return `\`\`\`sh\n${command}\n\`\`\`\n\n\`\`\`text\n${output}\`\`\``;
}

/** Astro code cannot stand in a document, so it becomes a component. */
function asComponent(slug, code) {
  const name = `Example${slug[0].toUpperCase()}${slug.slice(1)}`;
  writeFileSync(new URL(`${name}.astro`, EXAMPLES), code);
  return `<${name} />\n`;
}
