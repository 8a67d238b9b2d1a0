// Compiles into an empty folder, so that a removed source file leaves nothing behind to be packed.
import { execSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';

rmSync('dist', { recursive: true, force: true });
execSync('tsc', { stdio: 'inherit' });
chmodSync('dist/cli/bin.js', 0o755);
