import { ModuleGraph } from '../modules/module-graph.ts';
import { isScalar, UNKNOWN, type ObjectType, type PropType } from '../shared/prop-types.ts';
import { applyUtility, indexInto, intersect, keysOfType } from './combine-types.ts';
import { findDeclaration } from './follow-imports.ts';
import {
  argumentsOf,
  bareValue,
  commentBefore,
  dottedName,
  keyOf,
  readSourceModule,
  textOfNode,
  type SourceModule,
  type TsNode,
} from './source.ts';

/** Where a type is written. */
export interface TypeScope {
  graph: ModuleGraph;
  module: SourceModule;
  /** What its type parameters stand for. */
  parameters?: ReadonlyMap<string, PropType>;
  /** The named types that are being read, outermost first. */
  within?: readonly string[];
  /** Reads the props of a component that the module has, for `ComponentProps<typeof Card>`. */
  propsOf: (module: SourceModule, local: string) => Promise<PropType>;
}

/** Far above real types. It ends one that grows at each level. */
const MOST_LEVELS = 12;

const NEVER: PropType = { kind: 'union', members: [] };
const SIMPLE: Record<string, PropType> = {
  TSStringKeyword: { kind: 'string' },
  TSNumberKeyword: { kind: 'number' },
  TSBooleanKeyword: { kind: 'boolean' },
  TSNullKeyword: { kind: 'literal', value: null },
  TSObjectKeyword: { kind: 'object', fields: [], rest: UNKNOWN },
  TSUndefinedKeyword: NEVER,
  TSNeverKeyword: NEVER,
  TSFunctionType: { kind: 'code' },
};

/** Reads as much of a TypeScript type as shows without the compiler. The rest is `unknown`. */
export async function readType(node: TsNode | undefined, scope: TypeScope): Promise<PropType> {
  const all = (nodes: TsNode[] = []): Promise<PropType[]> =>
    Promise.all(nodes.map((item) => readType(item, scope)));
  switch (node?.type) {
    case 'TSTypeAnnotation':
    case 'TSParenthesizedType':
    case 'TSOptionalType':
      return readType(node.typeAnnotation, scope);
    case 'TSNamedTupleMember':
      return readType(node.elementType, scope);
    case 'TSLiteralType':
      return node.literal!.type === 'TemplateLiteral' ? { kind: 'string' } : typeOfValue(node.literal!);
    case 'TSUnionType':
      return { kind: 'union', members: await all(node.types) };
    case 'TSIntersectionType':
      return intersect(await all(node.types));
    case 'TSArrayType':
      return { kind: 'array', item: await readType(node.elementType, scope) };
    case 'TSTupleType':
      return { kind: 'array', item: { kind: 'union', members: await all(node.elementTypes) } };
    case 'TSTypeLiteral':
      return readMembers(node.members!, scope);
    case 'TSTypeOperator': {
      const inner = await readType(node.typeAnnotation, scope);
      return node.operator === 'keyof' ? keysOfType(inner) : inner;
    }
    case 'TSIndexedAccessType':
      return indexInto(await readType(node.objectType, scope), await readType(node.indexType, scope));
    case 'TSTypeQuery':
      return readTypeOf(dottedName(node.exprName), scope);
    case 'TSTypeReference':
      return readReference(dottedName(node.typeName), argumentsOf(node), scope);
    case 'TSExpressionWithTypeArguments':
    case 'TSInterfaceHeritage':
      return readReference(dottedName(node.expression), argumentsOf(node), scope);
    default:
      return SIMPLE[node?.type ?? ''] ?? UNKNOWN;
  }
}

export async function readReference(name: string, given: TsNode[], scope: TypeScope): Promise<PropType> {
  const parameter = scope.parameters?.get(name);
  if (parameter) return parameter;
  if (/(?:^|\.)ComponentProps(?:With(?:out)?Ref)?$/.test(name) && given[0]?.type === 'TSTypeQuery') {
    return scope.propsOf(scope.module, dottedName(given[0].exprName));
  }
  const args = await Promise.all(given.map((node) => readType(node, scope)));
  const declared = await findDeclaration(scope.graph, scope.module, name, 'types');
  if (!declared) return applyUtility(name.replace(/^\w+\./, ''), args);

  const { module } = declared;
  const id = `${module.file} ${declared.name}`;
  const { within = [] } = scope;
  if (within.includes(id)) {
    return args.length === 0 ? { kind: 'again', id: `${within.indexOf(id)}` } : UNKNOWN;
  }
  if (within.length > MOST_LEVELS) return UNKNOWN;
  const parts = await Promise.all(
    module.types.get(declared.name)!.map(async (node) => {
      const inner = await withParameters(node, args, { ...scope, module, within: [...within, id] });
      if (node.type === 'TSTypeAliasDeclaration') return readType(node.typeAnnotation, inner);
      const inherited = await Promise.all((node.extends ?? []).map((parent) => readType(parent, inner)));
      return intersect([...inherited, await readMembers((node.body as TsNode).body as TsNode[], inner)]);
    }),
  );
  const type = intersect(parts);
  return type.kind === 'object' || type.kind === 'array' ? { ...type, id: `${within.length}` } : type;
}

/** A parameter with no argument stands for all that its constraint allows. */
export async function withParameters(node: TsNode, args: PropType[], scope: TypeScope): Promise<TypeScope> {
  const parameters = new Map<string, PropType>();
  for (const [index, { name, constraint }] of (node.typeParameters?.params ?? []).entries()) {
    const word = typeof name === 'string' ? name : (name as TsNode).name;
    parameters.set(word, args[index] ?? (await readType(constraint, { ...scope, parameters })));
  }
  return { ...scope, parameters };
}

async function readMembers(members: TsNode[], scope: TypeScope): Promise<ObjectType> {
  const object: ObjectType = { kind: 'object', fields: [] };
  for (const member of members) {
    const name = keyOf(member);
    const annotation = member.typeAnnotation?.typeAnnotation;
    const type: PropType =
      member.type === 'TSMethodSignature' ? { kind: 'code' } : await readType(annotation, scope);
    if (member.type === 'TSIndexSignature') object.rest = type;
    else if (name === undefined) object.isOpen = true;
    else {
      const { description, tags } = commentBefore(scope.module.text, member.range[0]);
      const written =
        annotation && textOfNode(scope.module, annotation).replace(/\s+/g, ' ').replace(/^\| /, '');
      const isRequired = !member.optional && !/\bundefined\b/.test(written ?? '');
      object.fields.push({ name, type, isRequired, written, description, defaultValue: tags.get('default') });
    }
  }
  return object;
}

/** `typeof sizes`, for a constant whose value or type is written out. */
async function readTypeOf(name: string, scope: TypeScope): Promise<PropType> {
  const declared = await findDeclaration(scope.graph, scope.module, name, 'values');
  const { id, init } = declared?.module.values.get(declared.name)!.node ?? {};
  if (id?.typeAnnotation) return readType(id.typeAnnotation, { ...scope, module: declared!.module });
  if (!init) return UNKNOWN;
  // Without `as const`, TypeScript keeps the keys of a value, but not its strings.
  return typeOfValue(bareValue(init), /\bas const\b/.test(textOfNode(declared!.module, init)));
}

function typeOfValue(node: TsNode | null, isExact = true): PropType {
  if (node?.type === 'Literal' && isExact && isScalar(node.value)) {
    return { kind: 'literal', value: node.value };
  }
  if (node?.type === 'ArrayExpression') {
    return {
      kind: 'array',
      item: { kind: 'union', members: node.elements!.map((item) => typeOfValue(item, isExact)) },
    };
  }
  if (node?.type !== 'ObjectExpression') return UNKNOWN;
  const fields = node.properties!.flatMap((property) => {
    const name = keyOf(property);
    return name === undefined ? [] : { name, type: typeOfValue(property.value as TsNode, isExact) };
  });
  return { kind: 'object', fields, isOpen: fields.length < node.properties!.length };
}

/** Reads a type that stands by itself, such as `string[]` in the options. */
export function readTypeText(graph: ModuleGraph, text: string): Promise<PropType> {
  const module = readSourceModule(`type Given = ${text}`, 'options.ts');
  return readReference('Given', [], { graph, module, propsOf: () => Promise.resolve(UNKNOWN) });
}
