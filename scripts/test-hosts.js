// Runs the end-to-end tests with the packed package on each host, or on those named as arguments.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HOSTS, OLDEST, SUITES } from '../tests/support/hosts.js';
import { addPacked, install, installLatest, pack } from '../tests/support/install.js';

const pinned = [...Object.keys(HOSTS), 'windows'];
const names = process.argv.length > 2 ? process.argv.slice(2) : pinned;
const unknown = names.find((name) => name !== 'latest' && !pinned.includes(name));
if (unknown) throw new Error(`There is no host '${unknown}'. Choose from ${pinned.join(', ')} and latest.`);

const tarball = await pack();
const failed = [];
for (const name of names) {
  console.log(`\n${name}`);
  const passes =
    name === 'windows'
      ? vitest('--project windows')
      : await (name === 'latest' ? testLatest() : testPinned(name));
  if (!passes) failed.push(name);
}
if (failed.length > 0) {
  console.error(`Failed on ${failed.join(', ')}.`);
  process.exitCode = 1;
}

async function testPinned(name) {
  const { dependencies, engines } = JSON.parse(readFileSync('package.json', 'utf8'));
  const oldest = Object.entries(dependencies).map(([other, range]) => [other, range.slice(1)]);
  const folder = await install(name, { ...HOSTS[name], ...(name === OLDEST && Object.fromEntries(oldest)) });
  await addPacked(folder, tarball);
  const env = { TEST_HOST: folder };
  if (name === OLDEST) {
    const tree = await install('oldest-node', { node: `${engines.node.replace('>=', '')}.0` });
    env.TEST_NODE = join(tree, 'node_modules/node/bin', process.platform === 'win32' ? 'node.exe' : 'node');
  }
  const suites = SUITES[name] && !process.env.ALL_SUITES ? ['habits', ...SUITES[name].split(' ')] : [];
  return vitest(`--project e2e ${suites.map((suite) => `e2e/${suite}.test.js`).join(' ')}`, env);
}

/** Tries the newest releases. The habits go first, since a broken one explains whatever else fails. */
async function testLatest() {
  const packages = Object.keys(HOSTS['astro-7.5']);
  const folder = await installLatest(packages, tarball);
  const readJson = (...path) => JSON.parse(readFileSync(join(folder, ...path), 'utf8'));
  for (const name of packages) {
    console.log(`  ${name} ${readJson('node_modules', name, 'package.json').version}`);
  }

  const env = { TEST_HOST: folder };
  const report = `--reporter default --reporter json --outputFile.json "${join(folder, 'habits.json')}"`;
  if (vitest(`--project e2e e2e/habits.test.js ${report}`, env)) return vitest('--project e2e', env);
  const results = readJson('habits.json').testResults.flatMap(({ assertionResults }) => assertionResults);
  const broken = new Set(results.filter(({ status }) => status === 'failed').map(({ title }) => title));
  console.error(
    broken.size > 0
      ? `These habits broke: ${[...broken].join(', ')}. docs/architecture.md says where each is used.`
      : 'The site that tries the habits does not build. Its error is above.',
  );
  return false;
}

function vitest(args, env) {
  return (
    spawnSync(`vitest run ${args}`, { stdio: 'inherit', shell: true, env: { ...process.env, ...env } })
      .status === 0
  );
}
