import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { binOf } from '../tests/support/host.js';
import { succeed } from '../tests/support/processes.js';

const PRINT_PEAK = `data:text/javascript,import{isMainThread}from'node:worker_threads';
if(isMainThread)process.on('exit',()=>console.log('peak-kib',process.resourceUsage().maxRSS))`;

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export function clearCaches({ root }) {
  for (const name of ['dist', '.astro', 'node_modules']) {
    rmSync(join(root, name), { recursive: true, force: true });
  }
}

/** One `astro build` with no caches: its wall time, the time that Astro reports, and its peak memory. */
export async function coldBuild(site) {
  clearCaches(site);
  let log;
  const time = await seconds(async () => {
    ({ log } = await succeed(process.execPath, ['--import', PRINT_PEAK, binOf('astro'), 'build'], {
      cwd: site.root,
    }));
  });
  const [, amount, unit] = /page\(s\) built in ([\d.]+)(m?s)/.exec(log) ?? [];
  return {
    time,
    reported: amount / (unit === 'ms' ? 1000 : 1),
    memory: Number(/peak-kib (\d+)/.exec(log)[1]) / 1024,
  };
}

/** Measures the subjects in turn, in alternating order, so that a drift in the machine's speed hits all alike. */
export async function inTurn(runs, subjects, measure, limits = {}) {
  const names = Object.keys(subjects);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let run = 0; run < runs; run++) {
    const due = names.filter((name) => run < (limits[name] ?? runs));
    for (const name of run % 2 ? due.toReversed() : due) samples[name].push(await measure(subjects[name]));
  }
  return samples;
}

/** A line that compares the median of one measure with that of a baseline. */
export function compare(samples, name, baseline, key, target) {
  const [own, base] = [name, baseline].map((subject) => samples[subject].map((sample) => sample[key]));
  const show = (number) => number.toFixed(key === 'memory' ? 0 : 2);
  const value = median(own) / median(base);
  const range = `${show(Math.min(...own))}–${show(Math.max(...own))}`;
  return {
    text: `${name}: ${show(median(own))} ${key === 'memory' ? 'MiB' : 's'} (${range}), ${value.toFixed(3)}×`,
    value,
    target,
  };
}
