import type { Node } from 'estree-jsx';
import { visit } from 'estree-util-visit';
import { parseModule } from '../modules/parse-module.ts';
import { importedNames, withoutTypes, type ImportedName } from '../shared/estree.ts';
import { append } from '../shared/maps.ts';
import { parseScript } from '../shared/parse-script.ts';

/** A node of acorn-typescript's tree, which has no types of its own. These are the fields that we read. */
export interface TsNode {
  type: string;
  range: [number, number];
  name: string;
  value?: unknown;
  operator?: string;
  optional?: boolean;
  computed?: boolean;
  id?: TsNode;
  key?: TsNode;
  init?: TsNode;
  left?: TsNode;
  right?: TsNode;
  object?: TsNode;
  property?: TsNode;
  callee?: TsNode;
  argument?: TsNode;
  expression?: TsNode;
  declaration?: TsNode;
  source?: TsNode;
  local?: TsNode;
  exported?: TsNode;
  literal?: TsNode;
  constraint?: TsNode;
  typeName?: TsNode;
  exprName?: TsNode;
  elementType?: TsNode;
  objectType?: TsNode;
  indexType?: TsNode;
  typeAnnotation?: TsNode;
  typeParameters?: TsNode;
  typeArguments?: TsNode;
  body?: TsNode | TsNode[];
  params?: TsNode[];
  arguments?: TsNode[];
  elements?: (TsNode | null)[];
  properties?: TsNode[];
  declarations?: TsNode[];
  specifiers?: TsNode[];
  members?: TsNode[];
  types?: TsNode[];
  elementTypes?: TsNode[];
  extends?: TsNode[];
}

/** A component's file, or a file with types. */
export interface SourceModule {
  file: string;
  text: string;
  statements: TsNode[];
  /** Its top-level types and values. A type may have several declarations, which TypeScript merges. */
  types: Map<string, TsNode[]>;
  values: Map<string, { node: TsNode; statement: TsNode }>;
  imports: Map<string, ImportedName>;
}

export function isSingleFileComponent(file: string): boolean {
  return /\.(?:vue|svelte)$/.test(file);
}

export function readSourceModule(text: string, file: string): SourceModule {
  const program = isSingleFileComponent(file)
    ? parseScript(onlyScripts(text), ['ts', 'tsx'])
    : parseModule(text, file);
  const statements = program.body as unknown as TsNode[];
  const module: SourceModule = {
    file,
    text,
    statements,
    types: new Map(),
    values: new Map(),
    imports: new Map(importedNames(program.body).map((imported) => [imported.local, imported])),
  };
  for (const statement of statements) {
    const node = statement.declaration ?? statement;
    if (/^TS(?:Interface|TypeAlias)Declaration$/.test(node.type)) {
      append(module.types, node.id!.name, node);
    } else if (node.id) module.values.set(node.id.name, { node, statement });
    for (const declarator of node.declarations ?? []) {
      if (declarator.id?.type === 'Identifier') {
        module.values.set(declarator.id.name, { node: declarator, statement });
      }
    }
    if (statement.type === 'ExportDefaultDeclaration') module.values.set('default', { node, statement });
  }
  return module;
}

/** A Vue or Svelte file with spaces in the place of all but its scripts, so that offsets stay the same. */
function onlyScripts(text: string): string {
  const scripts = /(^<script\b(?:"[^"]*"|'[^']*'|[^>])*>)([^]*?)(?=<\/script>)|[^\n]/gm;
  return text.replace(scripts, (_, opening?: string, code = '') =>
    opening ? `;${' '.repeat(opening.length - 1)}${String(code)}` : ' ',
  );
}

/** All the nodes of a tree, in the order of the text. */
export function nodesIn(roots: TsNode[]): TsNode[] {
  const nodes: TsNode[] = [];
  for (const root of roots) {
    visit(root as unknown as Node, (node) => void nodes.push(node as unknown as TsNode));
  }
  return nodes;
}

export function textOfNode({ text }: SourceModule, { range }: TsNode): string {
  return text.slice(...range);
}

export function argumentsOf(node: TsNode): TsNode[] {
  return (node.typeArguments ?? node.typeParameters)?.params ?? [];
}

/** `a.b` for a name with dots, in a type or in code. */
export function dottedName(node: TsNode | undefined): string {
  if (node?.type === 'TSQualifiedName') return `${dottedName(node.left)}.${node.right!.name}`;
  if (node?.type === 'MemberExpression' && !node.computed) {
    return `${dottedName(node.object)}.${node.property!.name}`;
  }
  return node?.type === 'Identifier' ? node.name : '';
}

export function keyOf({ key, computed }: TsNode): string | undefined {
  if (key?.type === 'Literal') return String(key.value);
  return computed ? undefined : key?.name;
}

/** The value inside `as`, `satisfies` and `!`. */
export function bareValue(node: TsNode): TsNode {
  return withoutTypes(node as unknown as Node) as unknown as TsNode;
}

export interface DocComment {
  description?: string;
  /** By name, what follows a tag such as `@example`. */
  tags: Map<string, string>;
}

/** The JSDoc comment that ends right before an offset. */
export function commentBefore(text: string, offset: number): DocComment {
  const before = text.slice(0, offset).trimEnd();
  const start = before.endsWith('*/') ? before.lastIndexOf('/*') : -1;
  return parseComment(before.startsWith('/**', start) && start !== -1 ? before.slice(start + 3, -2) : '');
}

export function parseComment(body: string): DocComment {
  const [prose = '', ...blocks] = body.replace(/^[ \t]*\* ?/gm, '').split(/(?:^|\s)@(?=[a-z]+\b(?![./@-]))/);
  const tags = blocks.map((block) => [/^\w+/.exec(block)![0], block.replace(/^\w+/, '').trim()] as const);
  return { description: prose.replace(/\s+/g, ' ').trim() || undefined, tags: new Map(tags.toReversed()) };
}
