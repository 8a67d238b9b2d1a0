import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';

// The manual lives in `docs/`, where a Git host shows it. This makes Starlight's pages of those files.

const REPO = new URL('../', import.meta.url);
const PAGES = new URL('src/content/docs/', import.meta.url);
const EXAMPLES = new URL('src/components/examples/', import.meta.url);

/** A code block. One that is marked `live` is also rendered, below its source. */
const FENCE = /^(`{3,})(\w*)( live)?\n([^]*?)^\1$/gm;
const LINK = /\]\((?!https?:)[./\w]*?([\w-]+)\.md(#[^)]*)?\)/g;

export function copyManual() {
  return {
    name: 'copy-manual',
    hooks: {
      'astro:config:setup': ({ addWatchFile }) => {
        for (const folder of [PAGES, EXAMPLES]) {
          rmSync(folder, { recursive: true, force: true });
          mkdirSync(folder, { recursive: true });
        }
        const inDocs = readdirSync(new URL('docs/', REPO)).map((name) => `docs/${name}`);
        for (const path of ['README.md', 'CHANGELOG.md', 'CONTRIBUTING.md', ...inDocs]) {
          const file = new URL(path, REPO);
          addWatchFile(file);
          if (!path.endsWith('.md')) cpSync(file, new URL(basename(path), PAGES));
          else writePage(slugOf(basename(path, '.md')), readFileSync(file, 'utf8').replaceAll('\r\n', '\n'));
        }
      },
    },
  };
}

function slugOf(name) {
  return name === 'README' ? '' : name.toLowerCase();
}

function writePage(slug, text) {
  const [heading, title] = /^# (.*)\n/.exec(text);
  const body = text
    .slice(heading.length)
    .replace(
      LINK,
      (_, name, hash = '') => `](${slug ? '../' : './'}${slugOf(name) && `${slugOf(name)}/`}${hash})`,
    )
    .replace(FENCE, (block, fence, lang, isLive, code) =>
      isLive
        ? `${fence}${lang}\n${code}${fence}\n\n<Result>\n\n${lang === 'astro' ? asComponent(slug, code) : code}\n</Result>`
        : block,
    );
  const frontmatter = `---\ntitle: ${JSON.stringify(title.replaceAll('`', ''))}\n---\n`;
  writeFileSync(new URL(`${slug || 'index'}.md`, PAGES), frontmatter + body);
}

/** Astro code cannot stand in a document, so it becomes a component. */
function asComponent(slug, code) {
  const name = `Example${slug[0].toUpperCase()}${slug.slice(1)}`;
  writeFileSync(new URL(`${name}.astro`, EXAMPLES), code);
  return `<${name} />\n`;
}
