import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { createInterface } from 'node:readline';
import { install } from './install.js';

const PLUGINS = {
  mdx: '@mdx-js/typescript-plugin',
  astro: '@astrojs/ts-plugin',
  vue: '@vue/typescript-plugin',
  svelte: 'typescript-svelte-plugin',
};

/** The plugins get a tree each: sharing one Volar, only the first would activate. */
export async function installEditorTools() {
  const [mdx, astro] = await Promise.all([
    install('editor-mdx', { typescript: '6.0.3', '@mdx-js/typescript-plugin': '0.1.4' }),
    install('editor-astro', {
      typescript: '6.0.3',
      '@astrojs/ts-plugin': '1.10.12',
      '@astrojs/check': '0.9.12',
    }),
  ]);
  return { mdx, astro };
}

/** A real tsserver, set up as an editor's extensions set it up. `trees` has a folder for each plugin. */
export function startTsserver(trees, root) {
  const child = spawn(process.execPath, [
    join(trees.mdx, 'node_modules/typescript/lib/tsserver.js'),
    '--globalPlugins',
    Object.keys(trees)
      .map((name) => PLUGINS[name])
      .join(','),
    '--pluginProbeLocations',
    Object.values(trees).join(','),
    '--disableAutomaticTypingAcquisition',
  ]);
  const waiting = new Map();
  createInterface({ input: child.stdout }).on('line', (line) => {
    if (!line.startsWith('{')) return;
    const message = JSON.parse(line);
    waiting.get(message.request_seq)?.(message.body);
  });
  const ask = (command, args) =>
    new Promise((resolve) => {
      const seq = waiting.size + 1;
      waiting.set(seq, resolve);
      child.stdin.write(`${JSON.stringify({ seq, type: 'request', command, arguments: args })}\n`);
    });

  /** Asks about a file, with the cursor just after the first `text` in it. */
  const askAt = (command, path, text = '') => {
    const file = join(root, path);
    const source = readFileSync(file, 'utf8');
    const lines = source.slice(0, source.indexOf(text) + text.length).split('\n');
    void ask('open', { file, projectRootPath: root });
    return ask(command, { file, line: lines.length, offset: lines.at(-1).length + 1 });
  };

  return {
    errors: async (path) =>
      (await askAt('semanticDiagnosticsSync', path)).map(({ start, text }) => `${start.line}: ${text}`),
    completions: async (path, text) =>
      (await askAt('completionInfo', path, text)).entries.map(({ name }) => name),
    definitions: async (path, text) =>
      (await askAt('definition', path, text)).map(({ file }) => relative(root, file)),
    hover: async (path, text) => askAt('quickinfo', path, text),
    stop: () => child.kill(),
  };
}
