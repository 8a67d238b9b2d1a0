import { hash } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import type { AstroConfig } from 'astro';
import type { Plugin } from 'vite';
import type { DocumentHead } from '../catalog/match-set.ts';
import type { Facts } from '../plan/facts.ts';
import { serializeLookups } from '../plan/lookups.ts';
import type { CurrentCatalog, PlannedDocument } from '../plan/plan-document.ts';
import { planImports } from '../plan/plan-imports.ts';
import { changedInternal } from '../shared/diagnostic.ts';
import { quote } from '../shared/identifiers.ts';
import { NAME } from '../shared/names.ts';
import { thisCopy } from '../shared/package.ts';
import { isFile, readText, relativePath } from '../shared/paths.ts';
import { mentionedTags } from '../syntax/claims.ts';
import { fingerprintOf } from './dev/compiled-documents.ts';

/** What it takes to plan a compiled document again, and what its plan was. */
interface CompiledPlan {
  document: DocumentHead;
  facts: Facts;
  tags: string[];
  fingerprint: string;
}

/**
 * With `experimental.incrementalBuild`, Astro does not compile an entry whose text is as it was. But what its names
 * mean may have changed, in a file that nothing imports. So we keep what each document used, plan those again at the
 * start of the next build, and have Astro compile all entries if a plan differs.
 */
export class IncrementalBuild {
  readonly #site: CurrentCatalog;
  readonly #cacheDir: string;
  readonly #file: string;
  readonly #documents = new Map<string, Promise<CompiledPlan>>();
  /** The documents whose plan has changed. */
  readonly #stale = new Set<string>();
  #verified: Promise<void> | undefined;

  constructor(site: CurrentCatalog, cacheDir: string) {
    this.#site = site;
    this.#cacheDir = cacheDir;
    this.#file = `${cacheDir}/auto-import-plans-${thisCopy().version}.v8`;
  }

  /** Astro starts a Vite server to load the content config, before it chooses the entries to compile. */
  plugin(): Plugin {
    return {
      name: `${NAME}:incremental-build`,
      configureServer: { order: 'post', handler: () => (this.#verified ??= this.#verify()) },
    };
  }

  /** Is told of each document that is planned for a module. */
  add({ file, frontmatter, facts }: PlannedDocument): void {
    const document = {
      file,
      frontmatter: JSON.parse(JSON.stringify(frontmatter)) as Record<string, unknown>,
    };
    const tags = file.endsWith('.md') ? mentionedTags(readText(file)) : [];
    const compiled = { document, facts, tags };
    this.#stale.delete(file);
    this.#documents.set(
      file,
      this.#fingerprint(compiled).then((fingerprint) => ({ ...compiled, fingerprint })),
    );
  }

  /** For the end of the build. */
  async save(): Promise<void> {
    // A document may have left the site. But if one that Astro still lists was not compiled, its page is stale.
    const { root } = this.#site.catalog.site;
    const list = `${root}/.astro/content-modules.mjs`;
    const entries = isFile(list) ? readText(list) : '';
    if ([...this.#stale].some((file) => entries.includes(quote(relativePath(root, file))))) {
      throw changedInternal('incremental graph', 'skips unchanged entries');
    }
    writeFileSync(this.#file, serialize(await Promise.all(this.#documents.values())));
  }

  async #verify(): Promise<void> {
    const earlier = isFile(this.#file)
      ? (deserialize(readFileSync(this.#file)) as CompiledPlan[])
      : undefined;
    for (const compiled of earlier?.filter(({ document }) => isFile(document.file)) ?? []) {
      const { file } = compiled.document;
      if (compiled.fingerprint === (await this.#fingerprint(compiled))) {
        this.#documents.set(file, Promise.resolve(compiled));
      } else this.#stale.add(file);
    }
    // Internal "incremental graph": without this file, astro/dist/core/build/incremental-content-prune.js skips no entry.
    if (!earlier || this.#stale.size > 0) {
      rmSync(`${this.#cacheDir}/incremental-content-graph.v8`, { force: true });
    }
  }

  async #fingerprint({ document, facts, tags }: Omit<CompiledPlan, 'fingerprint'>): Promise<string> {
    const { catalog } = this.#site;
    const scope = await catalog.scopeOf(document);
    const plan = await planImports(catalog, document, facts, { scope, isTrial: true });
    const claims = await serializeLookups(catalog, scope, {
      tags,
      hasSyntax: true,
      typed: [...facts.typedElements],
    });
    const { lists: _, provided, ...switches } = catalog.config;
    const elements = scope.layers.map((layer) => [...layer.elements.keys()]);
    return hash('sha1', JSON.stringify([fingerprintOf({ plan }), claims, elements, switches, [...provided]]));
  }
}

export function isIncremental({ experimental }: AstroConfig): boolean {
  return Boolean((experimental as Record<string, unknown>).incrementalBuild);
}
