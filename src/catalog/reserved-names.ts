const DEFINED_IN_DOCUMENTS = new Set(
  `Content Fragment MDXContent MDXLayout components file frontmatter getHeadings props undefined url
  _Fragment _components _createMdxContent _jsx _jsxDEV _jsxs _missingMdxReference
  __AstroImage__ __OriginalMDXContent__ __usesAstroImage`.split(/\s+/),
);

/** Whether MDX or Astro defines this name in a compiled document. */
export function isReserved(name: string): boolean {
  return DEFINED_IN_DOCUMENTS.has(name) || name.startsWith('__astro_');
}

/** Own properties only: `constructor` and `toString` are ordinary names. */
export function isGlobal(name: string): boolean {
  return Object.hasOwn(globalThis, name);
}

/** Globals that a compiled document calls by itself, whatever its author wrote. */
export function isCalledByMdx(name: string): boolean {
  return name === 'Boolean' || name === 'Object' || name === 'Symbol';
}
