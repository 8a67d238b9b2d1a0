// Compiles into an empty folder, so that a removed source file leaves nothing behind to be packed.
import { execSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { build } from 'rolldown';

rmSync('dist', { recursive: true, force: true });
execSync('tsc --emitDeclarationOnly', { stdio: 'inherit' });
const external = (id, importer) => importer !== undefined && /^[@a-z][^:]+(?::|$)/.test(id);
// Every Astro command loads this package, and a few files load much faster than a hundred.
const entries = ['integration', 'components', 'knip', 'cli/bin', 'toolbar/app'];
await build({
  input: Object.fromEntries(entries.map((name) => [name, `src/${name}.ts`])),
  platform: 'node',
  external,
  output: { dir: 'dist', chunkFileNames: 'chunks/[name].js' },
});
// These are bundled into sites and run on any server, so they share no chunk with the rest.
await build({
  input: { runtime: 'src/runtime/page/index.ts', 'text-runtime': 'src/runtime/strings/index.ts' },
  platform: 'neutral',
  external,
  plugins: [
    {
      name: 'entities',
      resolveId: (id) =>
        id.endsWith('/lazy-entities.ts') ? { id: 'entities/decode', external: true } : null,
    },
  ],
  treeshake: { moduleSideEffects: false },
  output: { dir: 'dist', chunkFileNames: 'chunks/serve.js' },
});
chmodSync('dist/cli/bin.js', 0o755);
