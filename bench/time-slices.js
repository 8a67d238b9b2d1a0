import { setTimeout as sleep } from 'node:timers/promises';

const SLICE_MS = 25;

/**
 * Runs several processes by turns, a few milliseconds each, and gives the seconds that each one had. A shared
 * machine changes its speed from one second to the next, and this way every change hits them all.
 * Each `launch` starts a process that leads its own group, and gives what `start` does.
 */
export async function inSlices(launches) {
  const jobs = launches.map((launch) => ({ launch, seconds: 0 }));
  const signal = ({ child }, name) => {
    try {
      process.kill(-child.pid, name);
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
  };
  // A group of its own does not get the terminal's Ctrl+C, and would stay suspended for ever.
  const abort = () => {
    for (const job of jobs.filter(({ child, isDone }) => child && !isDone)) signal(job, 'SIGKILL');
    process.exit(130);
  };
  process.on('SIGINT', abort).on('SIGTERM', abort);
  while (jobs.some(({ isDone }) => !isDone)) {
    for (const job of jobs.filter(({ isDone }) => !isDone)) {
      const start = performance.now();
      if (job.child) signal(job, 'SIGCONT');
      else Object.assign(job, job.launch());
      job.isDone = await Promise.race([job.closed.then(() => true), sleep(SLICE_MS, false)]);
      if (!job.isDone) signal(job, 'SIGSTOP');
      job.seconds += (performance.now() - start) / 1000;
    }
  }
  process.off('SIGINT', abort).off('SIGTERM', abort);
  return jobs;
}
