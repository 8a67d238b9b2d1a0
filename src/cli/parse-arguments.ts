import { parseArgs } from 'node:util';
import { NAME } from '../shared/names.ts';
import { suggest } from '../shared/nearest.ts';

export const HELP = `Usage: ${NAME} <command> [options]

Commands:
  init [paths]    Write the autoImport() that supplies the imports you have, then prune them.
  list [file]     Show each name, its source and its rule. For a file: what it uses.
  check [paths]   Report unknown and ambiguous tags, wrong props, and faults in the config.
  prune [paths]   Remove the imports that auto-import would supply.
  eject [paths]   Write the imports into the files, so that the site builds without the integration.
  uses [name]     Show where documents use a component. With no name: how often each one is used.

Paths are documents or folders. The default is the site's source folder.

Options:
  --root <folder>   The site's root (default: the current folder)
  --config <file>   Its Astro config, relative to the root
  --all             For list: show every name. For init: every import that stays
  --name <text>     For list: show the names that contain this text
  --props           For list: print a reference of the components, as Markdown
  --json            For list, check and uses: print JSON
  --strict          For check: also fail on a warning
  --to-mdx          For eject: rename the .md files that use components to .mdx
  --write           For init, prune and eject: change the files instead of showing a diff
  --drop-styles     For init and prune: also remove an import that brings global styles along
  --drop-unused     For init and prune: also remove unused imports, where that is safe
  -h, --help        Show this text
  -v, --version     Show the version

Exit status: 0 all is well, 1 a fault, 2 wrong usage.
`;

const COMMANDS = ['init', 'list', 'check', 'prune', 'eject', 'uses'] as const;
const FLAGS = {
  root: { type: 'string' },
  config: { type: 'string' },
  all: { type: 'boolean' },
  name: { type: 'string' },
  props: { type: 'boolean' },
  json: { type: 'boolean' },
  write: { type: 'boolean' },
  strict: { type: 'boolean' },
  'to-mdx': { type: 'boolean' },
  'drop-styles': { type: 'boolean' },
  'drop-unused': { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

/** The flags that only some commands take. */
const FLAG_COMMANDS: Partial<Record<keyof typeof FLAGS, Invocation['command'][]>> = {
  'drop-styles': ['init', 'prune'],
  'drop-unused': ['init', 'prune'],
  json: ['list', 'check', 'uses'],
  write: ['init', 'prune', 'eject'],
  all: ['list', 'init'],
  name: ['list'],
  props: ['list'],
  strict: ['check'],
  'to-mdx': ['eject'],
};

export interface Invocation {
  command: (typeof COMMANDS)[number];
  paths: string[];
  root: string;
  config: string | undefined;
  all: boolean;
  name: string | undefined;
  props: boolean;
  json: boolean;
  write: boolean;
  dropStyles: boolean;
  dropUnused: boolean;
  strict: boolean;
  toMdx: boolean;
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
  for (const [flag, commands] of Object.entries(FLAG_COMMANDS)) {
    if (!(flag in values) || commands.includes(command)) continue;
    throw new UsageError(`--${flag} goes with ${commands.join(', ').replace(/, (?=\w+$)/, ' and ')}.`);
  }
  if (command === 'list' && paths.length > 1) throw new UsageError('list takes one file at most.');
  if (command === 'uses' && paths.length > 1) throw new UsageError('uses takes one name or file at most.');
  const has = (flag: keyof typeof FLAGS): boolean => values[flag] === true;
  return {
    command,
    paths,
    root: values.root ?? '.',
    config: values.config,
    name: values.name,
    all: has('all'),
    props: has('props'),
    json: has('json'),
    write: has('write'),
    dropStyles: has('drop-styles'),
    dropUnused: has('drop-unused'),
    strict: has('strict'),
    toMdx: has('to-mdx'),
  };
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
