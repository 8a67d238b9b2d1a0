import { init } from 'es-module-lexer';
import { attempt, Fault } from '../shared/fault.ts';
import { describeModule } from './describe-module.ts';
import { lexBarrel, lexDefinitions } from './lex-module.ts';
import { isScript } from './parse-module.ts';
import type { SourceFiles } from './source-files.ts';
import type { ModuleInfo } from './types.ts';

/** Picks between the lexer and the parser. Gives nothing for a module whose exports cannot be known. */
export async function readModule(
  files: SourceFiles,
  file: string,
  isInstalled: boolean,
): Promise<ModuleInfo | undefined> {
  await init();
  const lexed = async (reader: typeof lexBarrel): Promise<ModuleInfo | undefined> => {
    const result = isScript(file) ? await attempt(() => files.read(file, reader)) : undefined;
    return result instanceof Fault ? undefined : result;
  };
  const module =
    (isInstalled && (await lexed(lexBarrel))) || (await attempt(() => files.read(file, describeModule)));
  if (!(module instanceof Fault)) return module;
  const definitions = await lexed(lexDefinitions);
  // The user cannot mend a package, and Vite may well understand it.
  if (isInstalled) return definitions;
  if (!definitions) throw module;
  return { ...definitions, doubt: module };
}
