import { posix } from 'node:path';
import type { Config } from '../config-schema/config.ts';
import { isFile, isInside, isOwnFile, realPath } from '../shared/paths.ts';
import { walkFolder, type FolderListing } from '../shared/walk-folder.ts';
import picomatch from 'picomatch';

export interface Site {
  root: string;
  srcDir: string;
  /** The folders that hold no source: Astro's output, and the files that it copies. */
  staticDirs: string[];
}

/**
 * Lists a site's files and its symbolic links. The root may also hold a huge `vendor` or `target` folder, so it is
 * walked whole only for a document that lies outside the root, or when all documents are asked for.
 */
export class SiteFiles {
  readonly #site: Site;
  readonly #config: Config;
  #near: FolderListing | undefined;
  #whole: FolderListing | undefined;
  #walked: Set<string> | undefined;

  constructor(site: Site, config: Config) {
    this.#site = site;
    this.#config = config;
  }

  get all(): string[] {
    return this.#walkRoot().files;
  }

  get inSource(): string[] {
    return this.#walkNear().files.filter((file) => isInside(this.#site.srcDir, file));
  }

  /** The real path of a file, if there is one. The disk is asked only about a file that was not there for the walk. */
  find(file: string): string | undefined {
    this.#walked ??= new Set(this.#walkNear().files);
    if (!this.#walked.has(file) && !isFile(file)) return undefined;
    return this.#hasOnePath(file) ? file : realPath(file);
  }

  /** A document's real path, then each path by which the site has it through a link. */
  pathsOf(file: string): string[] {
    if (this.#hasOnePath(file)) return [file];
    const { root } = this.#site;
    const near = this.#walkNear().links;
    const real = realPath(file);
    const isFound = isOwnFile(root, real) || near.some((link) => isInside(link.real, real));
    const links = (isFound ? near : this.#walkRoot().links).filter((link) => isInside(link.real, real));
    return [...new Set([real, ...links.map((link) => link.path + real.slice(link.real.length))])];
  }

  /** Most sites have no links, and then the disk need not be asked about each document. */
  #hasOnePath(file: string): boolean {
    return this.#walkNear().links.length === 0 && isInside(this.#site.srcDir, file);
  }

  #walkRoot(): FolderListing {
    const { root, staticDirs } = this.#site;
    return (this.#whole ??= walkFolder(root, (folder) => !staticDirs.includes(folder)));
  }

  /** The root's own entries, the source folder, and the folders that a set's `files` starts in. */
  #walkNear(): FolderListing {
    if (this.#near) return this.#near;
    const { root, srcDir } = this.#site;
    const globs = this.#config.lists.flatMap(({ files = [] }) => files);
    const named = globs.map((glob) => posix.join(root, picomatch.scan(glob).base, '.'));
    const starts = [srcDir, ...named.filter((folder) => folder !== root)];
    const enters = (folder: string): boolean =>
      starts.some((start) => isInside(start, folder) || isInside(folder, start));
    return (this.#near = walkFolder(root, enters));
  }
}
