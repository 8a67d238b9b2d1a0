import { Catalog } from '../catalog/catalog.ts';
import type { Layer } from '../catalog/layer.ts';
import { Diagnostic } from '../shared/diagnostic.ts';
import { readText } from '../shared/paths.ts';
import { skimDocument } from './skim-document.ts';

/** The options' layers, and those of every layout and directory file that serves some document. */
export async function allLayers(catalog: Catalog, onError?: (error: Diagnostic) => void): Promise<Layer[]> {
  const layers = new Set(await catalog.listedLayers());
  for (const file of catalog.findDocuments()) {
    const { frontmatter } = skimDocument(readText(file), catalog.config);
    const scope = await catalog.scopeOf({ file, frontmatter });
    if (scope.error) onError?.(scope.error);
    for (const layer of scope.layers) layers.add(layer);
  }
  return [...layers];
}
