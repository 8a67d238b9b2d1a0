import type { Config } from '../config-schema/config.ts';
import { quote } from '../shared/identifiers.ts';
import { NAME } from '../shared/names.ts';
import { IMAGE_FORMATS } from '../shared/pictures.ts';

/** The start of the declaration file: the types that turn any framework's component into a tag. */
export function printPreamble({ images }: Pick<Config, 'images'>): string {
  return `// @ts-nocheck
// Written by ${NAME}. Changes are overwritten.
type TagProps = astroHTML.JSX.AstroComponentDirectives & { children?: any; slot?: string };
${printWritten(images)}
type Members<T> = { [Key in keyof T]: Tag<T[Key]> };
type Component<Props, T> = ((props: Written<Props> & TagProps) => any) & Members<T>;
/** A component as MDX lets you write it: with children, a slot and Astro's directives. */
type Tag<T> = 0 extends 1 & T
  ? any
  : T extends (props: infer Props) => any // Astro, React and Preact
    ? Component<Props, T>
    : T extends (internals: any, props: infer Props, ...rest: any[]) => any // Svelte
      ? Component<Props, T>
      : T extends new (...args: any[]) => { $props: infer Props } | { props: infer Props } // Vue, and classes
        ? Component<Props, T>
        : T extends new (...args: any[]) => any
          ? T
          : T extends object
            ? Members<T>
            : T;
declare global {
  interface MDXProvidedComponents extends Everywhere {}
}
/** For the \`providerImportSource\` of mdx-content-mapper, which ignores the global interface. */
export declare function useMDXComponents(): MDXProvidedComponents;
export {};`;
}

/** With `images`, a prop that wants an image takes a path too. */
function printWritten(images: Config['images']): string {
  if (!images) return 'type Written<Props> = Props;';
  const keys = images === true ? 'string' : images.map(quote).join(' | ') || 'never';
  return `type Format = ${IMAGE_FORMATS.map(quote).join(' | ')};
type ImagePath = \`\${string}.\${Format | Uppercase<Format>}\`;
type PathFor<Value> = Value extends ImageMetadata ? ImagePath : never;
type Written<Props> = { [Key in keyof Props]: Props[Key] | (Key extends ${keys} ? PathFor<Props[Key]> : never) };`;
}
