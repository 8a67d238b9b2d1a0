import { parseArgs } from 'node:util';
import { suggest } from '../shared/nearest.ts';
import { NAME } from '../shared/package.ts';

export const HELP = `Usage: ${NAME} <command> [options]

Commands:
  init [paths]    Write the autoImport() that supplies the imports you have, then prune them.
  list [file]     Show each name, its source and its rule. For a file: what it uses.
  check [paths]   Report unknown and ambiguous tags, and faults in the config.
  prune [paths]   Remove the imports that auto-import would supply.
  eject [paths]   Write the imports into the files, so that the site builds without the integration.

Paths are documents or folders. The default is the site's source folder.

Options:
  --root <folder>   The site's root (default: the current folder)
  --config <file>   Its Astro config, relative to the root
  --all             For list: show every name. For init: every import that stays
  --name <text>     For list: show the names that contain this text
  --json            For list and check: print JSON
  --write           For init, prune and eject: change the files instead of showing a diff
  --drop-styles     For init and prune: also remove an import that brings global styles along
  --drop-unused     For init and prune: also remove unused imports, where that is safe
  -h, --help        Show this text
  -v, --version     Show the version

Exit status: 0 all is well, 1 a fault, 2 wrong usage.
`;

const COMMANDS = ['init', 'list', 'check', 'prune', 'eject'] as const;
const FLAGS = {
  root: { type: 'string' },
  config: { type: 'string' },
  all: { type: 'boolean' },
  name: { type: 'string' },
  json: { type: 'boolean' },
  write: { type: 'boolean' },
  'drop-styles': { type: 'boolean' },
  'drop-unused': { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

export interface Invocation {
  command: (typeof COMMANDS)[number];
  paths: string[];
  root: string;
  config: string | undefined;
  all: boolean;
  name: string | undefined;
  json: boolean;
  write: boolean;
  dropStyles: boolean;
  dropUnused: boolean;
}

export class UsageError extends Error {}

export function parseArguments(args: string[]): Invocation | 'help' | 'version' {
  const { values, positionals } = parseFlags(args);
  if (values.help) return 'help';
  if (values.version) return 'version';

  const [word, ...paths] = positionals;
  const command = COMMANDS.find((known) => known === word);
  if (word === undefined) throw new UsageError(`Name a command: ${COMMANDS.join(', ')}.`);
  if (!command) throw new UsageError(`There is no command '${word}'. ${suggest(word, COMMANDS)}`);
  const {
    root = '.',
    config,
    all = false,
    name,
    json = false,
    write = false,
    'drop-styles': dropStyles = false,
    'drop-unused': dropUnused = false,
  } = values;
  const prunes = command === 'init' || command === 'prune';
  const changesFiles = prunes || command === 'eject';
  if (dropStyles && !prunes) throw new UsageError('--drop-styles goes with init and prune.');
  if (dropUnused && !prunes) throw new UsageError('--drop-unused goes with init and prune.');
  if (json && changesFiles) throw new UsageError('--json goes with list and check.');
  if (write && !changesFiles) throw new UsageError('--write goes with init, prune and eject.');
  if (all && command !== 'list' && command !== 'init') throw new UsageError('--all goes with list and init.');
  if (name !== undefined && command !== 'list') throw new UsageError('--name goes with list.');
  if (command === 'list' && paths.length > 1) throw new UsageError('list takes one file at most.');
  return { command, paths, root, config, all, name, json, write, dropStyles, dropUnused };
}

function parseFlags(
  args: string[],
): ReturnType<typeof parseArgs<{ options: typeof FLAGS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (error) {
    const { message } = error as Error;
    const unknown = /^Unknown option '(.+?)'/.exec(message)?.[1];
    const flags = Object.keys(FLAGS).map((flag) => `--${flag}`);
    throw new UsageError(unknown ? `There is no option '${unknown}'. ${suggest(unknown, flags)}` : message);
  }
}
