#!/usr/bin/env node
import autoImport from '../integration.ts';
import { main } from './main.ts';

// Standard output carries the result alone, whatever the site's config and plugins print.
console.log = console.info = console.error;

// With a handler, a signal waits for the file that is being written. Temporary files go on `exit`.
for (const [signal, status] of Object.entries({ SIGHUP: 129, SIGINT: 130, SIGTERM: 143 })) {
  process.on(signal, () => process.exit(status));
}

const code = await main(process.argv.slice(2), autoImport);
// An integration of the site may have left a timer or a watcher behind.
process.stdout.write('', () => process.stderr.write('', () => process.exit(code)));
