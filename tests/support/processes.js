import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { ENV, NODE } from './host.js';

export function start(command, args, { env, ...options } = {}) {
  const child = spawn(command, args, {
    ...options,
    env: { ...ENV, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = {
    stdout: '',
    stderr: '',
    /** All of stdout, then all of stderr. Two pipes arrive in no fixed order, so a mix would differ from run to run. */
    get log() {
      return stripVTControlCharacters(output.stdout + output.stderr);
    },
  };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  return { child, output, closed: once(child, 'close') };
}

export async function run(command, args, options) {
  const { output, closed } = start(command, args, options);
  const [code] = await closed;
  return { code, ...output };
}

export async function succeed(command, args, options) {
  const result = await run(command, args, options);
  if (result.code !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${result.log}`);
  return result;
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a Node server on loopback. `describe` gives its arguments and environment for a port. */
export async function serve(cwd, describe) {
  const port = await freePort();
  const { args, env } = describe(String(port));
  const { child, output, closed } = start(NODE, args, { cwd, env });
  const url = `http://127.0.0.1:${port}`;
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  const stop = async () => {
    // A polite signal first, so that a server can end the processes that it started.
    child.kill();
    const timer = setTimeout(() => child.kill('SIGKILL'), 2000);
    await closed;
    clearTimeout(timer);
  };
  for (let waited = 0; !output.log.includes(`:${port}`); waited += 10) {
    if (!isRunning() || waited > 120_000) {
      await stop();
      throw new Error(`The server did not start:\n${output.log}`);
    }
    await sleep(10);
  }
  return { url, stop, log: () => output.log, isRunning };
}
