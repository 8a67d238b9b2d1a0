// Runs the end-to-end tests with the packed package on each host, or on those named as arguments.
import { spawnSync } from 'node:child_process';
import { BRIEF, HOSTS } from '../tests/support/hosts.js';
import { addPacked, install, pack } from '../tests/support/install.js';

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(HOSTS);
const unknown = names.find((name) => !Object.hasOwn(HOSTS, name));
if (unknown) throw new Error(`There is no host '${unknown}'. Choose from ${Object.keys(HOSTS).join(', ')}.`);

const tarball = await pack();
const failed = [];
for (const name of names) {
  console.log(`\n${name}`);
  const folder = await install(name, HOSTS[name]);
  await addPacked(folder, tarball);
  const options = { stdio: 'inherit', shell: true, env: { ...process.env, TEST_HOST: folder } };
  const suites = BRIEF.hosts.includes(name) && !process.env.ALL_SUITES ? BRIEF.suites : [];
  const files = suites.map((suite) => `e2e/${suite}.test.js`).join(' ');
  if (spawnSync(`vitest run --project e2e ${files}`, options).status !== 0) failed.push(name);
}
if (failed.length > 0) {
  console.error(`Failed on ${failed.join(', ')}.`);
  process.exitCode = 1;
}
