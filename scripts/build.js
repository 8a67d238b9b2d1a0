// Compiles into an empty folder, so that a removed source file leaves nothing behind to be packed.
import { execSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';

rmSync('dist', { recursive: true, force: true });
execSync('tsc --emitDeclarationOnly', { stdio: 'inherit' });

// Every Astro command loads this package, and a few files load much faster than a hundred.
const entries = ['integration', 'components', 'knip', 'cli/bin', 'toolbar/app'];
await build({
  input: Object.fromEntries(entries.map((name) => [name, `src/${name}.ts`])),
  platform: 'node',
  external: (id, importer) => importer !== undefined && /^[@a-z][^:]+(?::|$)/.test(id),
  output: { dir: 'dist', chunkFileNames: 'chunks/[name].js' },
});
chmodSync('dist/cli/bin.js', 0o755);

// These are bundled into sites and run on any server. They hold our dependencies too: a site's server would look for
// those from the site's own root, and may find other releases there.
const { output } = await build({
  input: {
    runtime: 'src/runtime/page/index.ts',
    'island-runtime': 'src/runtime/islands/create-compound.ts',
    'text-runtime': 'src/runtime/strings/index.ts',
    'satteri-runtime': 'src/satteri/string-renderer.ts',
    'unified-runtime': 'src/remark/string-renderer.ts',
  },
  platform: 'neutral',
  external: /^astro\//,
  resolve: { mainFields: ['module', 'main'] },
  plugins: [
    {
      name: 'entities',
      resolveId(id) {
        return id.endsWith('/lazy-entities.ts') ? this.resolve('entities/decode') : null;
      },
    },
  ],
  treeshake: { moduleSideEffects: false },
  output: { dir: 'dist', chunkFileNames: 'chunks/runtime-[name].js' },
});
writeFileSync('dist/LICENSES.md', printLicences(output.flatMap(({ moduleIds = [] }) => moduleIds)));

/** The licence of each package that has a module among these. */
function printLicences(ids) {
  const folders = ids.flatMap((id) => /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id) ?? []);
  const sections = [...new Set(folders)].map((folder) => {
    const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    return `## ${name} ${version}\n\n${readFileSync(join(folder, licence), 'utf8').trim()}\n`;
  });
  return ['# Packages that are bundled in this folder\n', ...sections].join('\n');
}
