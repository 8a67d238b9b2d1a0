// Runs the slow suites that the arguments name, side by side. With no argument, it runs each pinned host.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { binOf } from '../tests/support/host.js';
import { HOSTS, OLDEST, SUITES } from '../tests/support/hosts.js';
import { addPacked, install, installLatest } from '../tests/support/install.js';
import { start } from '../tests/support/processes.js';

const suiteCount = (host) => SUITES[host].split(' ').length;
const linux = Object.keys(HOSTS).toSorted((a, b) => suiteCount(b) - suiteCount(a));
const JOBS = {
  // These three keep their sites in one folder, so one run takes them in turn.
  checkout: () => vitest(['--project=browser', '--project=editor', '--project=package']),
  windows: () => vitest(['--project=windows']),
  ...Object.fromEntries(linux.map((name) => [name, () => testPinned(name)])),
  newest: () => testLatest(['/demo.test.js']),
  latest: () => testLatest([]),
};

const asked = process.argv.length > 2 ? process.argv.slice(2) : ['windows', 'linux'];
const waiting = asked.flatMap((name) => (name === 'linux' ? linux : name));
const unknown = waiting.find((name) => !Object.hasOwn(JOBS, name));
if (unknown) {
  throw new Error(`There is no suite '${unknown}'. Choose from linux, ${Object.keys(JOBS).join(', ')}.`);
}

// One job cannot keep every core busy: it installs first, and it ends on its longest file.
const lanes = Math.min(waiting.length, availableParallelism());
const workersPerLane = Math.floor(availableParallelism() / lanes);
const failed = [];
await Promise.all(Array.from({ length: lanes }, runWaitingJobs));
if (failed.length > 0) {
  console.error(`Failed on ${failed.join(', ')}.`);
  process.exitCode = 1;
}

async function runWaitingJobs() {
  for (let name; (name = waiting.shift());) {
    console.log(`${name} started`);
    const began = Date.now();
    const { passes, log } = await JOBS[name]().catch((error) => ({ passes: false, log: error.stack }));
    const seconds = Math.round((Date.now() - began) / 1000);
    console.log(`\n${name} ${passes ? 'passed' : 'failed'} in ${seconds} s\n${log}`);
    if (!passes) failed.push(name);
  }
}

async function testPinned(name) {
  const { dependencies, engines } = JSON.parse(readFileSync('package.json', 'utf8'));
  const oldest = Object.entries(dependencies).map(([other, range]) => [other, range.slice(1)]);
  const folder = await install(name, { ...HOSTS[name], ...(name === OLDEST && Object.fromEntries(oldest)) });
  await addPacked(folder);
  const env = { TEST_HOST: folder };
  if (name === OLDEST) {
    const tree = await install('oldest-node', { node: `${engines.node.replace('>=', '')}.0` });
    env.TEST_NODE = join(tree, 'node_modules/node/bin', process.platform === 'win32' ? 'node.exe' : 'node');
  }
  const suites = process.env.ALL_SUITES ? [] : ['internals', ...SUITES[name].split(' ')];
  return vitest(['--project=e2e', ...suites.map((suite) => `/${suite}.test.js`)], env);
}

/** Runs some suites, or all, on the newest releases. The internals go first, since a changed one explains whatever else fails. */
async function testLatest(suites) {
  const packages = Object.keys(HOSTS['astro-7.5']);
  const folder = await installLatest(packages);
  const readJson = (...path) => JSON.parse(readFileSync(join(folder, ...path), 'utf8'));
  for (const name of packages) {
    console.log(`  ${name} ${readJson('node_modules', name, 'package.json').version}`);
  }

  const env = { TEST_HOST: folder };
  const report = ['--reporter=default', '--reporter=json', `--outputFile=${join(folder, 'internals.json')}`];
  const internals = await vitest(['--project=e2e', '/internals.test.js', ...report], env);
  if (internals.passes) return vitest(['--project=e2e', ...suites], env);
  const results = readJson('internals.json').testResults.flatMap(({ assertionResults }) => assertionResults);
  const broken = new Set(results.filter(({ status }) => status === 'failed').map(({ title }) => title));
  const cause =
    broken.size > 0
      ? `These internals changed: ${[...broken].join(', ')}. docs/architecture.md says where each is used.`
      : 'The site that tries the internals does not build. Its error is above.';
  return { passes: false, log: `${internals.log}\n${cause}` };
}

async function vitest(args, env) {
  const all = [binOf('vitest'), 'run', `--maxWorkers=${workersPerLane}`, ...args];
  const { output, closed } = start(process.execPath, all, { env: { ...process.env, ...env } });
  const [code] = await closed;
  return { passes: code === 0, log: output.log };
}
