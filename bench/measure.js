import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { binOf } from '../tests/support/host.js';
import { succeed } from '../tests/support/processes.js';
import { interval, median } from './statistics.js';

const PRINT_USAGE = `data:text/javascript,import{isMainThread}from'node:worker_threads';
if(isMainThread)process.on('exit',()=>console.log('usage',JSON.stringify(process.resourceUsage())))`;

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

/** One `astro build` with no caches: its wall time, its CPU time on all threads, and its peak memory. */
export async function coldBuild(site) {
  clearCaches(site);
  let log;
  const time = await seconds(async () => {
    ({ log } = await succeed(process.execPath, ['--import', PRINT_USAGE, binOf('astro'), 'build'], {
      cwd: site.root,
    }));
  });
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(/^usage (.*)/m.exec(log)[1]);
  return { time, cpu: (userCPUTime + systemCPUTime) / 1e6, memory: maxRSS / 1024 };
}

/** Measures the subjects in rounds, every other one backwards, so that a drift in the machine's speed hits all alike. */
export async function inTurn(runs, subjects, measure) {
  const names = Object.keys(subjects);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let run = 0; run < runs; run++) {
    for (const name of run % 2 ? names.toReversed() : names) {
      samples[name].push(await measure(subjects[name]));
    }
  }
  return samples;
}

/** The median of one measure's ratios to a baseline, each within its own round, and an interval for it. */
export function compare(samples, name, baseline, key, target) {
  const base = samples[baseline].map((sample) => sample[key]);
  const ratios = samples[name].map((sample, round) => sample[key] / base[round]);
  const [low, high] = interval(ratios).map((ratio) => ratio.toFixed(3));
  const value = median(ratios);
  const amount = key === 'memory' ? `${median(base).toFixed(0)} MiB` : `${median(base).toFixed(2)} s`;
  return {
    text: `${key}, ${name} against ${baseline} (${amount}): ${value.toFixed(3)}× (${low} to ${high})`,
    value,
    target,
  };
}
