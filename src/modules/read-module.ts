import { init } from 'es-module-lexer';
import { attempt, Fault } from '../shared/fault.ts';
import { describeModule } from './describe-module.ts';
import { lexBarrel, lexDefinitions } from './lex-module.ts';
import { isScript } from './parse-module.ts';
import type { SourceFiles } from './source-files.ts';
import type { ModuleInfo } from './types.ts';

/** The user's own module is parsed, so that a typo in a barrel that we skip does not go unseen. */
export async function readOwnModule(files: SourceFiles, file: string): Promise<ModuleInfo | undefined> {
  const module = await attempt(() => files.read(file, describeModule));
  if (!(module instanceof Fault)) return module;
  await init();
  const definitions = isScript(file) ? files.read(file, lexDefinitions) : undefined;
  if (!definitions) throw module;
  return { ...definitions, parseError: module };
}

/** A package's module is lexed where that is enough. The user cannot mend it, so at worst it is unreadable. */
export async function readInstalledModule(files: SourceFiles, file: string): Promise<ModuleInfo | undefined> {
  await init();
  const lexed = (): ModuleInfo | undefined => files.read(file, lexBarrel) ?? files.read(file, lexDefinitions);
  const module = await attempt(() => (isScript(file) && lexed()) || files.read(file, describeModule));
  return module instanceof Fault ? undefined : module;
}
