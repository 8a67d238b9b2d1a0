import { rmSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { HOST, PROCESSORS } from '../tests/support/host.js';
import { MAIN, SCENARIOS } from './scenarios.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '9' },
    processor: { type: 'string' },
    whole: { type: 'boolean' },
    against: { type: 'string' },
  },
});
const runs = Number(values.runs);
// Windows cannot suspend a process.
const isWhole = values.whole || process.platform === 'win32';
const against = values.against && resolve(values.against);
const names = positionals.length > 0 ? positionals : MAIN;
const processors = values.processor ? [values.processor] : PROCESSORS;
if (
  !(runs >= 1) ||
  names.some((name) => !Object.hasOwn(SCENARIOS, name)) ||
  !PROCESSORS.includes(processors[0])
) {
  console.error(
    `Usage: npm run bench -- [${Object.keys(SCENARIOS).join('|')}]... [--runs 9] [--whole] [--against <tarball>] [--processor ${PROCESSORS.join('|')}]`,
  );
  process.exit(2);
}

console.log(
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}, ${runs} rounds of ${isWhole ? 'whole runs' : 'time slices'}`,
);
for (const name of names) {
  for (const processor of processors) {
    console.log(`\n${name}, ${processor}`);
    for await (const { text, value, target } of SCENARIOS[name]({ processor, runs, isWhole, against })) {
      const isMissed = target !== undefined && value > target;
      if (isMissed) process.exitCode = 1;
      console.log(
        `  ${text}${target === undefined ? '' : `  [target ${target}: ${isMissed ? 'MISSED' : 'met'}]`}`,
      );
    }
    rmSync(join(HOST, 'sites'), { recursive: true, force: true });
  }
}
