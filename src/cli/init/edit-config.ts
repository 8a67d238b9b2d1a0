import type { ArrayExpression, CallExpression, Node, ObjectExpression, Program } from 'estree-jsx';
import { visit } from 'estree-util-visit';
import { parseModule } from '../../modules/parse-module.ts';
import { readTopLevel } from '../../modules/top-level.ts';
import { staticKey, withoutTypes } from '../../shared/estree.ts';
import { NAME } from '../../shared/package.ts';
import { endOf, startOf } from '../../shared/parse-script.ts';
import { applyEdits, insertion, type TextEdit } from '../../shared/text.ts';
import { printCall, printField, printValue, styleOf, type Style } from './print-options.ts';

// The parser finds the places, and the edits only insert. So every comment, and all the layout, stays.

type Fields = Record<string, readonly unknown[]>;
type Printer = (indent: string) => string;

/** Gives the config's text with these lists added to the call's, or with a call that has them. */
export type ConfigEditor = (fields: Fields) => string;

/** Nothing if the config cannot be edited for sure. `hasCall` says whether running it made a call of the site's. */
export function openConfig(text: string, file: string, hasCall: boolean): ConfigEditor | undefined {
  let program: Program;
  try {
    program = parseModule(text, file);
  } catch {
    return undefined;
  }
  const config = new ConfigFile(text, program);
  return hasCall ? config.extendCall() : config.addCall();
}

class ConfigFile {
  readonly #text: string;
  readonly #program: Program;
  readonly #style: Style;
  /** The name by which it imports this package, if it does. */
  readonly #imported: string | undefined;
  readonly #calls: CallExpression[] = [];

  constructor(text: string, program: Program) {
    this.#text = text;
    this.#program = program;
    this.#style = styleOf(text);
    const imports = [...readTopLevel(program).imports];
    this.#imported = imports.find(([, { specifier, name }]) => specifier === NAME && name === 'default')?.[0];
    visit(program, (node) => {
      const isOurs =
        node.type === 'CallExpression' &&
        node.callee.type === 'Identifier' &&
        node.callee.name === this.#imported;
      if (isOurs) this.#calls.push(node);
    });
  }

  addCall(): ConfigEditor | undefined {
    const exported = this.#program.body.find((statement) => statement.type === 'ExportDefaultDeclaration');
    let config = exported && this.#valueOf(exported.declaration as Node);
    const isWrapped =
      config?.type === 'CallExpression' &&
      config.callee.type === 'Identifier' &&
      config.callee.name === 'defineConfig';
    if (isWrapped) config = this.#valueOf((config as CallExpression).arguments[0]);
    if (config?.type !== 'ObjectExpression' || this.#calls.length > 0) return undefined;
    const list = this.#listIn(config, 'integrations');
    if (list === 'unknown') return undefined;

    const { lineEnd, semicolon } = this.#style;
    const name = this.#imported ?? (/\bautoImport\b/.test(this.#text) ? 'mdxAutoImport' : 'autoImport');
    const statement = `import ${name} from ${printValue(NAME, this.#style, '')}${semicolon}`;
    const last = this.#program.body.findLast(({ type }) => type === 'ImportDeclaration');
    const importEdit = last
      ? insertion(this.#lineEndAfter(endOf(last)), lineEnd + statement)
      : insertion(startOf(this.#program.body[0]!), statement + lineEnd);
    return (fields) => {
      const call: Printer = (indent) => printCall(name, fields, this.#style, indent);
      const edits = list
        ? this.#append(list, [call])
        : this.#append(config, [(indent) => `integrations: [${call(indent)}]`]);
      return applyEdits(this.#text, [...(this.#imported ? [] : [importEdit]), ...edits]);
    };
  }

  extendCall(): ConfigEditor | undefined {
    const [call, ...others] = this.#calls;
    if (!call || others.length > 0) return undefined;
    if (call.arguments.length === 0) {
      const close = endOf(call) - 1;
      return (fields) =>
        applyEdits(this.#text, [insertion(close, printValue(fields, this.#style, this.#indentAt(close)))]);
    }
    const options = this.#valueOf(call.arguments[0]);
    if (options?.type !== 'ObjectExpression') return undefined;
    const lists = new Map(['imports', 'sets', 'provided'].map((key) => [key, this.#listIn(options, key)]));
    if ([...lists.values()].includes('unknown')) return undefined;
    return (fields) => {
      const edits: TextEdit[] = [];
      const added: Printer[] = [];
      for (const [key, items] of Object.entries(fields)) {
        const list = lists.get(key) as ArrayExpression | undefined;
        if (list) {
          edits.push(
            ...this.#append(
              list,
              items.map((item) => (indent) => printValue(item, this.#style, indent)),
            ),
          );
        } else added.push((indent) => printField(key, items, this.#style, indent));
      }
      return applyEdits(this.#text, [...edits, ...this.#append(options, added)]);
    };
  }

  /** Looks through type syntax and a variable. */
  #valueOf(node: Node | undefined): Node | undefined {
    const value = node && withoutTypes(node);
    return value?.type === 'Identifier' ? readTopLevel(this.#program).values.get(value.name) : value;
  }

  /** The array literal under a key, or nothing if the object surely lacks the key. */
  #listIn({ properties }: ObjectExpression, key: string): ArrayExpression | 'unknown' | undefined {
    const last = properties.findLast(
      (property) => property.type !== 'Property' || (staticKey(property) ?? key) === key,
    );
    if (!last) return undefined;
    const value = last.type === 'Property' && staticKey(last) === key ? this.#valueOf(last.value) : undefined;
    return value?.type === 'ArrayExpression' ? value : 'unknown';
  }

  /** Adds items at the end of a literal: on lines of their own if its closing bracket has one. */
  #append(literal: ArrayExpression | ObjectExpression, printers: Printer[]): TextEdit[] {
    if (printers.length === 0) return [];
    const { lineEnd, unit } = this.#style;
    const last = (literal.type === 'ArrayExpression' ? literal.elements : literal.properties).at(-1);
    const close = endOf(literal) - 1;
    // Between the last item and the bracket there can be only comments, parentheses and a comma.
    const tail = last
      ? this.#text
          .slice(endOf(last), close)
          .replace(/\/\*[^]*?\*\/|\/\/.*/g, (comment) => ' '.repeat(comment.length))
      : '';
    const comma =
      last && !tail.includes(',') ? [insertion(endOf(last) + tail.lastIndexOf(')') + 1, ',')] : [];
    const end = this.#text.slice(0, close).trimEnd().length;
    const indent = this.#indentAt(close);
    if (this.#text.slice(end, close).includes('\n')) {
      const lines = printers.map((print) => `${lineEnd}${indent}${unit}${print(indent + unit)},`);
      return [...comma, insertion(end, lines.join(''))];
    }
    const pad = last || literal.type === 'ObjectExpression' ? ' ' : '';
    return [
      ...comma,
      insertion(
        end,
        pad + printers.map((print) => print(indent)).join(', ') + (last || end < close ? '' : pad),
      ),
    ];
  }

  #indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.#text.slice(this.#text.lastIndexOf('\n', offset) + 1))![0];
  }

  /** Past a comment that ends the line. */
  #lineEndAfter(offset: number): number {
    return offset + (/^[ \t]*\/\/[^\r\n]*/.exec(this.#text.slice(offset))?.[0].length ?? 0);
  }
}
