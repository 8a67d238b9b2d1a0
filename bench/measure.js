import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { binOf } from '../tests/support/host.js';
import { start } from '../tests/support/processes.js';
import { interval, median } from './statistics.js';
import { inSlices } from './time-slices.js';

const PRINT_USAGE = `data:text/javascript,import{isMainThread}from'node:worker_threads';
if(isMainThread)process.on('exit',()=>console.log('usage',JSON.stringify(process.resourceUsage())))`;

export async function seconds(work) {
  const before = performance.now();
  await work();
  return (performance.now() - before) / 1000;
}

export function clearCaches({ root }) {
  for (const name of ['dist', '.astro', 'node_modules']) {
    rmSync(join(root, name), { recursive: true, force: true });
  }
}

/** Measures the subjects in rounds, each round starting with the next one. `measure` takes all of one round. */
export async function inRounds(runs, subjects, measure) {
  const names = Object.keys(subjects);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let run = 0; run < runs; run++) {
    const order = names.map((_, index) => names[(index + run) % names.length]);
    const results = await measure(order.map((name) => subjects[name]));
    for (const [index, name] of order.entries()) samples[name].push(results[index]);
  }
  return samples;
}

export function oneByOne(measure) {
  return async (subjects) => {
    const results = [];
    for (const subject of subjects) results.push(await measure(subject));
    return results;
  };
}

/** Rounds of `astro build`, with no caches or, if `isWarm`, with those of the build before. */
export async function timeBuilds({ isWarm, ...method }, sites) {
  for (const site of isWarm ? Object.values(sites) : []) await site.build();
  return timeCommands(method, sites, (site) => {
    if (!isWarm) clearCaches(site);
    return [binOf('astro'), 'build'];
  });
}

/** Rounds of a command in each site: the wall time, the CPU time on all threads, and the peak memory. */
export function timeCommands({ runs, isWhole }, sites, prepare) {
  const whole = async (launch) => {
    let job;
    const time = await seconds(() => (job = launch()).closed);
    return { ...job, seconds: time };
  };
  return inRounds(runs, sites, async (round) => {
    const launches = round.map((site) => {
      const args = ['--import', PRINT_USAGE, ...prepare(site)];
      return () => start(process.execPath, args, { cwd: site.root, detached: !isWhole });
    });
    const jobs = await (isWhole ? oneByOne(whole)(launches) : inSlices(launches));
    return jobs.map(({ child, output: { log, stdout }, seconds: time }) => {
      if (child.exitCode !== 0) throw new Error(`The command failed:\n${log}`);
      const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(/^usage (.*)/m.exec(log)[1]);
      return { time, cpu: (userCPUTime + systemCPUTime) / 1e6, memory: maxRSS / 1024, stdout };
    });
  });
}

export function* costs(samples, name, baseline, [time, memory] = []) {
  yield compare(samples, name, baseline, 'time', time);
  yield compare(samples, name, baseline, 'cpu');
  yield compare(samples, name, baseline, 'memory', memory);
}

/** Waits until a dev server sends a page that passes a check. */
export async function until(server, route, check) {
  for (let tries = 0; !check(await server.page(route)); tries++) {
    if (tries > 2000) throw new Error(`${route} never showed the change:\n${server.log()}`);
    await sleep(10);
  }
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
