// Compiles into an empty folder, so that a removed source file leaves nothing behind to be packed.
import { execSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { build } from 'rolldown';

rmSync('dist', { recursive: true, force: true });
execSync('tsc --emitDeclarationOnly', { stdio: 'inherit' });
// Every Astro command loads this package, and a few files load much faster than a hundred.
const entries = ['integration', 'cli/bin', 'toolbar/app'];
await build({
  input: Object.fromEntries(entries.map((name) => [name, `src/${name}.ts`])),
  platform: 'node',
  external: (id, importer) => importer !== undefined && /^[@a-z][^:]+(?::|$)/.test(id),
  output: { dir: 'dist', chunkFileNames: 'chunks/[name].js' },
});
// This is bundled into sites, so it shares no chunk with the rest.
await build({ input: 'src/runtime/index.ts', platform: 'neutral', output: { file: 'dist/runtime.js' } });
chmodSync('dist/cli/bin.js', 0o755);
