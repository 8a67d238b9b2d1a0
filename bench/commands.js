import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { binOf } from '../tests/support/host.js';
import { succeed } from '../tests/support/processes.js';
import { compare, timeCommands } from './measure.js';
import { generateDocs } from './sites.js';
import { median } from './statistics.js';

/** `init` and `check` on a site as large as Astro's own docs. `against` is the tarball of release 0.2.0. */
export async function* commands({ processor, against, runs }) {
  for (const command of ['init', 'check']) {
    const create = () => generateDocs({ processor, documents: 2500, hasCall: command === 'check' });
    const sites = { ours: { ...create(), bin: binOf('astro-mdx-auto-import') } };
    if (against) {
      const site = create();
      const folder = join(site.root, 'node_modules/astro-mdx-auto-import');
      mkdirSync(folder, { recursive: true });
      await succeed('tar', ['xzf', against, '--strip-components=1', '-C', folder]);
      sites.earlier = { ...site, bin: join(folder, 'dist/cli/bin.js') };
    }
    const samples = await timeCommands({ runs, isWhole: true }, sites, ({ bin }) => [bin, command]);
    const [time, memory] = ['time', 'memory'].map((key) => median(samples.ours.map((sample) => sample[key])));
    yield { text: `${command}: ${time.toFixed(1)} s, ${memory.toFixed(0)} MiB`, value: memory, target: 953 };
    if (!against) continue;
    yield compare(samples, 'ours', 'earlier', 'time', 0.25);
    // The layout of the config may differ, so the answers are compared from the first document on.
    const [ours, earlier] = Object.values(samples).map(([{ stdout }]) =>
      stdout.replace(/^--- a\/astro[^]*?(?=^---)/m, ''),
    );
    yield {
      text: `the answers ${ours === earlier ? 'are the same' : 'differ'}`,
      value: Number(ours !== earlier),
      target: 0,
    };
  }
}
