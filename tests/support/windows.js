import { closeSync, existsSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { ENV } from './host.js';
import { INSTALL_ENV, INSTALLS } from './install.js';
import { run, succeed } from './processes.js';

// Runs the Windows build of Node: as it is on Windows, and under Wine anywhere else.

export const USES_WINE = process.platform !== 'win32';

const PREFIX = join(INSTALLS, 'wine');
/** Node 24 does not start on Wine 8. */
const NODE = 'nodejs=22.22';
const WINE_ENV = {
  WINEPREFIX: PREFIX,
  WINEDEBUG: '-all',
  WINEDLLOVERRIDES: 'mscoree=;mshtml=;winedbg.exe=d',
  LANG: 'C.UTF-8',
};

/** The folder below `INSTALLS` that Windows sees on a drive of its own. */
export const DRIVE = USES_WINE ? 'wine/drive_c' : 'windows';

export async function prepareWindows() {
  const stamp = join(PREFIX, 'ready.txt');
  if (!USES_WINE || (existsSync(stamp) && readFileSync(stamp, 'utf8') === NODE)) return;
  const env = { ...INSTALL_ENV, ...WINE_ENV };
  mkdirSync(PREFIX, { recursive: true });
  await succeed('wineboot', ['-i'], { env });
  await succeed('wine', ['winecfg', '-v', 'win10'], { env });
  const node = ['-p', join(PREFIX, 'drive_c/node'), '-c', 'conda-forge', '--platform', 'win-64', NODE];
  await succeed('micromamba', ['create', '-y', ...node], { env });

  // Rust programs ask this library for random numbers, and Wine 8 lacks it. One that forwards the call will do.
  writeFileSync(join(PREFIX, 'empty.s'), '');
  writeFileSync(join(PREFIX, 'random.def'), 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n');
  const library = 'drive_c/windows/system32/bcryptprimitives.dll';
  await succeed('x86_64-w64-mingw32-as', ['empty.s', '-o', 'empty.o'], { cwd: PREFIX });
  await succeed('x86_64-w64-mingw32-ld', ['--shared', '-e', '0', 'empty.o', 'random.def', '-o', library], {
    cwd: PREFIX,
  });
  writeFileSync(stamp, NODE);
}

/** Ends every program in our own Wine prefix. */
export async function stopWindows() {
  if (USES_WINE) await run('wineserver', ['-k'], { env: WINE_ENV });
}

let count = 0;

/** Output goes to a file, as Node under Wine cannot write to a Unix pipe. */
export function startOnWindows(cwd, args) {
  const file = join(INSTALLS, `windows-${++count}.log`);
  const output = openSync(file, 'w');
  const [command, ...first] = USES_WINE ? ['wine', 'C:\\node\\node.exe'] : [process.execPath];
  const env = {
    ...(USES_WINE ? WINE_ENV : process.env),
    ...ENV,
    NODE_COMPILE_CACHE: 'node_modules/.compiled',
  };
  const child = spawn(command, [...first, ...args], { cwd, env, stdio: ['ignore', output, output] });
  closeSync(output);
  return {
    child,
    closed: once(child, 'close'),
    log: () => stripVTControlCharacters(readFileSync(file, 'utf8')),
  };
}

export async function runOnWindows(cwd, ...args) {
  const { closed, log } = startOnWindows(cwd, args);
  const [code] = await closed;
  return { code, log: log() };
}
