import { htmlTagNames } from 'html-tag-names';
import type { Layer, Target } from './layer.ts';

/** A layer with just these components, and with the elements and syntax that they or plain HTML render. */
export function onlyNames(layer: Layer, names: readonly string[]): Layer {
  const isAllowed = (target: Target): boolean =>
    'reference' in target
      ? names.includes(target.name)
      : names.includes(target.value) || htmlTagNames.includes(target.value);
  return {
    ...layer,
    names: new Map([...layer.names].filter(([name]) => names.includes(name))),
    kits: new Map([...layer.kits].filter(([name]) => names.includes(name))),
    elements: new Map([...layer.elements].filter(([, target]) => isAllowed(target))),
    syntax: new Map([...layer.syntax].filter(([, target]) => isAllowed(target))),
  };
}
