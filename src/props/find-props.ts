import { escapeRegExp } from '../shared/text.ts';
import {
  argumentsOf,
  bareValue,
  commentBefore,
  dottedName,
  keyOf,
  nodesIn,
  parseComment,
  textOfNode,
  type DocComment,
  type SourceModule,
  type TsNode,
} from './source.ts';

/** How a component's own code takes its props. */
export interface PropsDeclaration {
  module: SourceModule;
  /** Their type, as a node or as a name in the module. */
  type?: TsNode | string;
  /** The function whose type parameters that may use. */
  generic?: TsNode;
  /** Vue's `defineProps({ size: Number })` or `defineProps(['size'])`. */
  atRunTime?: TsNode;
  /** The names that it destructures or reads, with their defaults. */
  names: Map<string, TsNode | undefined>;
  /** Whether it also uses the props as a whole, as with `...rest`. */
  takesRest: boolean;
  /** They go through a function first, such as a schema's, which may fill in any that are missing. */
  isParsed?: boolean;
  /** The code that it consists of, if that is less than the file. */
  code?: TsNode;
  comment: DocComment;
}

/** Gives nothing if the export is no component that we can read. */
export function findPropsDeclaration(module: SourceModule, exported: string): PropsDeclaration | undefined {
  if (module.file.endsWith('.astro')) return ofAstro(module);
  if (module.file.endsWith('.vue')) return ofVue(module);
  if (module.file.endsWith('.svelte')) return ofSvelte(module);
  const local = module.statements
    .flatMap(({ specifiers = [] }) => specifiers)
    .find((item) => item.exported?.name === exported);
  return ofFunction(module, local?.local!.name ?? exported);
}

function emptyDeclaration(module: SourceModule, comment: DocComment): PropsDeclaration {
  return { module, names: new Map(), takesRest: false, comment };
}

function ofAstro(module: SourceModule): PropsDeclaration {
  const { text, statements, types } = module;
  const declaration = emptyDeclaration(module, commentOfFile(module));
  const nodes = nodesIn(statements);
  const cast = nodes.find(
    ({ type, expression }) => type === 'TSAsExpression' && dottedName(expression) === 'Astro.props',
  );
  const annotated = nodes.find(
    ({ id, init }) => id?.typeAnnotation && init && dottedName(init) === 'Astro.props',
  );
  const hasProps = types.has('Props') || module.imports.has('Props');
  declaration.type = hasProps ? 'Props' : (cast?.typeAnnotation ?? annotated?.id!.typeAnnotation);
  readUses(declaration, nodes, 'Astro.props', text);
  return declaration;
}

function ofVue(module: SourceModule): PropsDeclaration | undefined {
  const declaration = emptyDeclaration(module, commentOfFile(module));
  const nodes = nodesIn(module.statements);
  const callOf = (name: string): TsNode | undefined =>
    nodes.find(({ callee }) => dottedName(callee) === name);
  const call = callOf('defineProps');
  const options = module.values.get('default')?.node;
  const ofOptions = (options?.arguments?.[0] ?? options)?.properties?.find((item) => keyOf(item) === 'props');
  declaration.type = call && argumentsOf(call)[0];
  declaration.atRunTime = call?.arguments![0] ?? (ofOptions?.value as TsNode | undefined);
  for (const property of callOf('withDefaults')?.arguments![1]?.properties ?? []) {
    declaration.names.set(keyOf(property) ?? '', property.value as TsNode);
  }
  const pattern = call && nodes.find(({ init }) => init === call)?.id;
  if (pattern?.properties) readPattern(declaration, pattern);
  // Any other attribute falls through to the root element.
  return { ...declaration, takesRest: true };
}

function ofSvelte(module: SourceModule): PropsDeclaration {
  const declaration = emptyDeclaration(module, commentOfFile(module));
  const nodes = nodesIn(module.statements);
  const { id, init } =
    nodes.find((node) => node.init && dottedName(bareValue(node.init).callee) === '$props') ?? {};
  declaration.type = id?.typeAnnotation ?? init?.typeAnnotation;
  if (id?.properties) readPattern(declaration, id);
  else if (id) readUses(declaration, nodes, id.name, module.text);
  // Svelte 4 has `export let size = 1`.
  for (const { type, declaration: inner } of module.statements) {
    if (type !== 'ExportNamedDeclaration' || !inner || !textOfNode(module, inner).startsWith('let')) continue;
    for (const variable of inner.declarations!) {
      declaration.names.set(variable.id!.name, variable.init ?? undefined);
    }
  }
  declaration.takesRest ||= /\$\$(?:restProps|props)\b/.test(module.text);
  return declaration;
}

/** React, Preact and Solid. The function may be wrapped, as in `memo(forwardRef(Card))`. */
function ofFunction(
  module: SourceModule,
  name: string,
  seen = new Set<string>(),
): PropsDeclaration | undefined {
  const value = module.values.get(name);
  if (!value || seen.has(name)) return undefined;
  // `const Card: FC<Props> = …`
  let type = argumentsOf(value.node.id?.typeAnnotation?.typeAnnotation ?? ({} as TsNode))[0];
  let node = bareValue(value.node.init ?? value.node);
  for (; node.type === 'CallExpression'; node = bareValue(node.arguments![0])) {
    const wrapper = dottedName(node.callee);
    if (!/(?:^|\.)(?:memo|forwardRef)$|^Object\.assign$/.test(wrapper) || !node.arguments![0]) {
      return undefined;
    }
    type ??= argumentsOf(node)[wrapper.endsWith('forwardRef') ? 1 : 0];
  }
  const comment = commentBefore(module.text, value.statement.range[0]);
  if (node.type === 'Identifier') {
    const inner = ofFunction(module, node.name, seen.add(name));
    return (
      inner && {
        ...inner,
        type: inner.type ?? type,
        comment: inner.comment.description ? inner.comment : comment,
      }
    );
  }
  if (!/^(?:Arrow)?Function/.test(node.type)) return undefined;

  const [first] = node.params!;
  const parameter = first?.type === 'AssignmentPattern' ? first.left : first;
  const declaration = { ...emptyDeclaration(module, comment), generic: node, code: node };
  declaration.type = parameter?.typeAnnotation ?? type;
  const body = node.body as TsNode;
  if (parameter?.properties) readPattern(declaration, parameter);
  else if (parameter) readUses(declaration, nodesIn([body]), parameter.name, textOfNode(module, body));
  return declaration;
}

/** Notes what some code reads of the variable that holds the props. A template is not parsed, so its text is searched. */
function readUses(declaration: PropsDeclaration, nodes: TsNode[], variable: string, text: string): void {
  const isProps = (node: TsNode): boolean => dottedName(bareValue(node)) === variable;
  let destructured = 0;
  for (const { id, init, callee, arguments: args = [] } of nodes) {
    // Solid's `splitProps(props, ['size'])`.
    for (const item of dottedName(callee) === 'splitProps'
      ? args.slice(1).flatMap(({ elements = [] }) => elements)
      : []) {
      if (typeof item?.value === 'string') declaration.names.set(item.value, undefined);
    }
    // They may go through a check first: `const { size } = schema.parse(Astro.props)`.
    if (!init || !id?.properties || !(isProps(init) || bareValue(init).arguments?.some(isProps))) continue;
    readPattern(declaration, id);
    if (isProps(init)) destructured++;
    else declaration.isParsed = true;
  }
  const uses = [
    ...text.matchAll(
      new RegExp(
        String.raw`(?<![\w$]|[^.]\.)${escapeRegExp(variable)}\b(?:\??\.([\w$]+)|\[['"]([^'"]+)['"]\])?`,
        'g',
      ),
    ),
  ];
  const names = uses.flatMap(([, member, quoted]) => member ?? quoted ?? []);
  for (const name of names) if (!declaration.names.has(name)) declaration.names.set(name, undefined);
  declaration.takesRest ||= uses.length > names.length + destructured;
}

function readPattern(declaration: PropsDeclaration, { properties = [] }: TsNode): void {
  for (const property of properties) {
    const [name, value] = [keyOf(property), property.value as TsNode | undefined];
    if (name === undefined) declaration.takesRest = true;
    else declaration.names.set(name, value?.type === 'AssignmentPattern' ? value.right : undefined);
  }
}

/** Svelte's `<!-- @component … -->`, or else the JSDoc comment at the top of the script or on its `Props`. */
function commentOfFile({ text, statements }: SourceModule): DocComment {
  const marked = /<!--\s*@component\b([^]*?)-->/.exec(text)?.[1];
  if (marked) return parseComment(marked);
  const isProps = (statement: TsNode): boolean => (statement.declaration ?? statement).id?.name === 'Props';
  const first = statements.find(({ type }) => type !== 'EmptyStatement');
  // A comment on the first variable or type is about that.
  const places = [statements.find(isProps), first?.type === 'ImportDeclaration' ? first : undefined];
  const comments = places.flatMap((place) => (place ? commentBefore(text, place.range[0]) : []));
  const atTop = /^(?:---|<script[^>]*>)\s*\/\*\*((?:(?!\*\/)[^])*)\*\/[ \t]*\r?\n(?:\s*\n|---|const \{)/.exec(
    text,
  )?.[1];
  return (
    [parseComment(atTop ?? ''), ...comments].find(
      ({ description, tags }) => description ?? tags.has('example'),
    ) ?? parseComment('')
  );
}
