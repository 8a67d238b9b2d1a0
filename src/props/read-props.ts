import { ModuleGraph } from '../modules/module-graph.ts';
import { traceExport } from '../modules/trace-export.ts';
import { definitionOf, fileRequest, type Definition, type ModuleRequest } from '../modules/types.ts';
import { unlessBroken } from '../shared/diagnostic.ts';
import { createCache } from '../shared/maps.ts';
import { UNKNOWN, type Field, type ObjectType, type PropType } from '../shared/prop-types.ts';
import { asObject } from './combine-types.ts';
import { findPropsDeclaration, type PropsDeclaration } from './find-props.ts';
import { openSource } from './follow-imports.ts';
import { readReference, readType, withParameters, type TypeScope } from './read-type.ts';
import {
  bareValue,
  commentBefore,
  dottedName,
  keyOf,
  textOfNode,
  type SourceModule,
  type TsNode,
} from './source.ts';

/** What a component takes, as far as its source shows. */
export interface ComponentProps {
  /** The props that it declares by name: in its own type, or by destructuring. */
  fields: Field[];
  /** It may take more: by a rest, or by a type that we do not read, such as HTML's attributes. */
  isOpen: boolean;
  /** It declares the prop `children`, which is not among its `fields`. */
  takesChildren?: boolean;
  /** Vue takes `my-size` for `mySize`. */
  takesKebabCase?: boolean;
  /** The names of its slots, `default` among them. Is left out if they cannot all be known. */
  slots?: string[];
  description?: string;
  example?: string;
}

const cache = createCache<Promise<ComponentProps | undefined>>();

/** Reads a component with no compiler. Gives nothing if its source is not there, or is not of a kind that we know. */
export function readProps(graph: ModuleGraph, definition: Definition): Promise<ComponentProps | undefined> {
  return cache(graph, `${definition.id} ${definition.name}`, () => readAnew(graph, definition, []));
}

export function declarationOf(graph: ModuleGraph, { id, name }: Definition): PropsDeclaration | undefined {
  const module = name === null ? undefined : openSource(graph, id);
  return module && findPropsDeclaration(module, name!);
}

/** The component behind a name that a module imports or declares. */
export async function findLocal(
  graph: ModuleGraph,
  module: SourceModule,
  local: string,
): Promise<Definition | undefined> {
  const { name, specifier } = module.imports.get(local) ?? {};
  if (!specifier) return module.values.has(local) ? { id: module.file, name: local } : undefined;
  return name
    ? traceMembers(graph, { specifier, importer: module.file, place: undefined }, [name])
    : undefined;
}

async function readAnew(
  graph: ModuleGraph,
  definition: Definition,
  within: string[],
): Promise<ComponentProps | undefined> {
  const key = `${definition.id} ${definition.name}`;
  if (/\.mdx?$/.test(definition.id)) return graph.files.read(definition.id, readPartialProps);
  const declaration = within.includes(key) ? undefined : declarationOf(graph, definition);
  if (!declaration) return undefined;
  const { module, names, takesRest, comment } = declaration;
  const propsOf: TypeScope['propsOf'] = async (holder, local) => {
    const other = await findLocal(graph, holder, local);
    const props = other && (await readAnew(graph, other, [...within, key]));
    return props ? { kind: 'object', fields: props.fields, isOpen: props.isOpen } : UNKNOWN;
  };
  const typed = await readDeclaredType(declaration, { graph, module, propsOf });
  const fields = new Map(
    typed?.fields.map((field) => [
      field.name,
      declaration.isParsed ? { ...field, isRequired: false } : field,
    ]),
  );
  for (const [name, value] of names) {
    const field = fields.get(name) ?? { name, type: typed?.rest ?? UNKNOWN };
    const defaultValue = value ? textOfNode(module, value).replace(/\s+/g, ' ') : field.defaultValue;
    fields.set(name, { ...field, defaultValue, isRequired: field.isRequired && !value });
  }
  const takesChildren = fields.delete('children');
  return {
    fields: [...fields.values()],
    isOpen: takesRest || Boolean(typed?.isOpen || typed?.rest),
    takesKebabCase: module.file.endsWith('.vue'),
    takesChildren,
    slots: readSlots(module),
    description: comment.description,
    example: comment.tags.get('example')?.replace(/^```\w*\n|\n```[^]*/g, ''),
  };
}

async function readDeclaredType(
  { type, generic, atRunTime }: PropsDeclaration,
  given: TypeScope,
): Promise<ObjectType | undefined> {
  const scope = generic ? await withParameters(generic, [], given) : given;
  if (typeof type === 'string') return asObject(await readReference(type, [], scope));
  if (type) return asObject(await readType(type, scope));
  if (!atRunTime) return undefined;
  const listed = (atRunTime.elements ?? []).map((item) => ({ name: String(item?.value), type: UNKNOWN }));
  const described = (atRunTime.properties ?? [])
    .filter(keyOf)
    .map((property) => readVueProp(property, scope));
  return { kind: 'object', fields: [...listed, ...(await Promise.all(described))] };
}

const VUE_TYPES: Record<string, PropType> = {
  String: { kind: 'string' },
  Number: { kind: 'number' },
  Boolean: { kind: 'boolean' },
  Function: { kind: 'code' },
  Array: { kind: 'array', item: UNKNOWN },
  Object: { kind: 'object', fields: [], rest: UNKNOWN },
};

/** `size: Number`, or `size: { type: Number, required: true }`. */
async function readVueProp(property: TsNode, scope: TypeScope): Promise<Field> {
  const value = property.value as TsNode;
  const option = (name: string): TsNode | undefined =>
    value.properties?.find((item) => keyOf(item) === name)?.value as TsNode | undefined;
  const [written, fallback] = [value.properties ? option('type') : value, option('default')];
  const members = (written?.elements ?? [written]).map(
    (item) => VUE_TYPES[dottedName(item ?? undefined)] ?? UNKNOWN,
  );
  return {
    name: keyOf(property)!,
    type: written?.typeAnnotation
      ? await readType(written.typeAnnotation, scope)
      : { kind: 'union', members },
    isRequired: option('required')?.value === true,
    written: written && textOfNode(scope.module, written),
    defaultValue: fallback && textOfNode(scope.module, fallback),
    description: commentBefore(scope.module.text, property.range[0]).description,
  };
}

/** A JSX component has no slots of its own: it gets them as props. */
function readSlots({ file, text }: SourceModule): string[] | undefined {
  if (!/\.(?:astro|vue)$/.test(file)) return undefined;
  const tags = text.match(/<slot\b(?:"[^"]*"|\{[^}]*\}|[^>])*>/g) ?? [];
  const inTags = tags.map((tag) =>
    /[\s:]name=|\{name\}/.test(tag) ? /\sname=["']([^"']*)/.exec(tag)?.[1] : 'default',
  );
  const inCode = Array.from(
    text.matchAll(/(?:Astro\.|\$|use)[sS]lots\b(?:\.(?:has|render)\(\s*["']([^"']+))?/g),
    ([, name]) => name,
  );
  // `const { slots } = Astro` may lead anywhere.
  const names = [
    ...inTags,
    ...inCode,
    ...(/\bslots\b[^=;]*\}\s*=\s*Astro\b(?!\.)/.test(text) ? [undefined] : []),
  ];
  return names.includes(undefined) ? undefined : [...new Set(names as string[])];
}

/** The definition of an export such as `['Card']`, or of a key of an exported object: `['default', 'Title']`. */
export async function traceMembers(
  graph: ModuleGraph,
  request: ModuleRequest,
  [name = 'default', key, ...deeper]: string[],
): Promise<Definition | undefined> {
  const route = await unlessBroken(() => traceExport(graph, { ...request, name }));
  if (!route) return undefined;
  const definition = definitionOf(route);
  if (key === undefined) return definition;
  if (definition.name === null) return traceMembers(graph, fileRequest(definition.id), [key, ...deeper]);
  const module = deeper.length === 0 ? openSource(graph, definition.id) : undefined;
  let node = module?.values.get(definition.name)?.node;
  if (node?.type === 'Identifier') node = module!.values.get(node.name)?.node;
  const value =
    node && bareValue(node.init ?? node).properties?.find((property) => keyOf(property) === key)?.value;
  return value ? findLocal(graph, module!, dottedName(value as TsNode)) : undefined;
}

/** A partial declares a prop by reading it. */
function readPartialProps(text: string): ComponentProps {
  const names = new Set(text.match(/(?<=\{[^{}]*\bprops\.)[\w$]+/g));
  names.delete('children');
  return {
    fields: [...names].map((name) => ({ name, type: UNKNOWN })),
    isOpen: /\bprops\b(?!\.\w)/.test(text),
  };
}
