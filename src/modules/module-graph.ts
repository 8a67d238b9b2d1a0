import { posix } from 'node:path';
import { init } from 'es-module-lexer';
import { attempt, Diagnostic, unlessBroken } from '../shared/diagnostic.ts';
import { remember } from '../shared/maps.ts';
import { displayPath, isAbsolute, isFile, isInstalled } from '../shared/paths.ts';
import { describeModule } from './describe-module.ts';
import { lexBarrel, lexDefinitions } from './lex-module.ts';
import { packageOf, publishedSubpaths } from './manifest.ts';
import { missingModule } from './missing-module.ts';
import { isReadable, isScript } from './parse-module.ts';
import type { SourceFiles } from './source-files.ts';
import type { Edge, ModuleHost, ModuleInfo, ModuleRequest, Resolution } from './types.ts';

/** The site's modules as they are at one moment. After a change on disk, make a new one. */
export class ModuleGraph {
  readonly root: string;
  readonly files: SourceFiles;
  /** The specifiers that resolved. An edit leaves them as they are, so the next graph may take them over. */
  readonly resolved: Map<string, Resolution>;
  readonly host: ModuleHost;
  readonly #resolutions = new Map<string, Promise<Resolution | undefined>>();
  readonly #descriptions = new Map<string, Promise<ModuleInfo | undefined>>();

  constructor(root: string, files: SourceFiles, host: ModuleHost, resolved = new Map<string, Resolution>()) {
    this.root = root;
    this.files = files;
    this.resolved = resolved;
    this.host = host;
  }

  async resolve(specifier: string, importer: string): Promise<string | undefined> {
    return (await this.resolution(specifier, importer))?.id;
  }

  resolution(specifier: string, importer: string): Promise<Resolution | undefined> {
    // The extension counts: MDX and TypeScript files each have resolution rules of their own.
    const key = `${posix.dirname(importer)}\0${posix.extname(importer)}\0${specifier}`;
    return remember(this.#resolutions, key, async () => {
      const found = this.resolved.get(key) ?? (await this.host.resolve(specifier, importer));
      if (found) this.resolved.set(key, found);
      return found;
    });
  }

  /** Like `resolve`, but a module that is not there is an error. */
  async require(request: ModuleRequest): Promise<string> {
    const id = await this.resolve(request.specifier, request.importer);
    if (id === undefined) throw await missingModule(this, request);
    return id;
  }

  /** A statement of the module `id`, as a request that knows its line. */
  request(id: string, { specifier, at }: Edge): ModuleRequest {
    return { specifier, importer: id, place: this.files.locate(id, at) };
  }

  /** What a module exports, or nothing if it cannot be read: it is virtual, CommonJS, or no script. */
  describe(id: string): Promise<ModuleInfo | undefined> {
    return remember(this.#descriptions, id, async () => {
      if (!isReadable(id) || !isAbsolute(id) || !isFile(id)) return undefined;
      return isInstalled(this.root, id) ? readInstalledModule(this.files, id) : readOwnModule(this.files, id);
    });
  }

  /** A module as messages show it. A package's file goes by the name that it is imported by, if it has one. */
  display(id: string): string {
    const owner = isInstalled(this.root, id) ? packageOf(this, id) : undefined;
    if (!owner?.name) return displayPath(this.root, id);
    const [shortest] = publishedSubpaths(this, id).toSorted((a, b) => a.length - b.length);
    return shortest ?? owner.name + owner.inside.slice(1);
  }
}

/** The user's own module is parsed, so that a typo in a barrel that we skip does not go unseen. */
async function readOwnModule(files: SourceFiles, file: string): Promise<ModuleInfo | undefined> {
  const module = await attempt(() => files.read(file, describeModule));
  if (!(module instanceof Diagnostic)) return module;
  await init();
  const definitions = isScript(file) ? files.read(file, lexDefinitions) : undefined;
  if (!definitions) throw module;
  return { ...definitions, parseError: module };
}

/** A package's module is lexed where that is enough. The user cannot mend it, so at worst it is unreadable. */
async function readInstalledModule(files: SourceFiles, file: string): Promise<ModuleInfo | undefined> {
  await init();
  const lexed = (): ModuleInfo | undefined => files.read(file, lexBarrel) ?? files.read(file, lexDefinitions);
  return unlessBroken(() => (isScript(file) && lexed()) || files.read(file, describeModule));
}
