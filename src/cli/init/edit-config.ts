import type { CallExpression, Node, ObjectExpression, Program, Property } from 'estree-jsx';
import { visit } from 'estree-util-visit';
import { parseModule } from '../../modules/parse-module.ts';
import { readTopLevel, type TopLevel } from '../../modules/top-level.ts';
import { staticKey, withoutTypes } from '../../shared/estree.ts';
import { capitalise } from '../../shared/identifiers.ts';
import { NAME } from '../../shared/package.ts';
import { endOf, startOf } from '../../shared/parse-script.ts';
import { applyEdits, insertion, type TextEdit } from '../../shared/text.ts';
import { printString, styleOf, type Style } from '../code-style.ts';
import { appendItems, indentAt, type Printer } from './append-items.ts';
import { printCall, printField, printValue } from './print-options.ts';

// The parser finds the places, and the edits only add. So every comment stays. Whether an edit has the effect
// that it seems to have is found out by loading the result.

/** Gives the config's text with these options added to the call's, or with a call that has them. */
export type ConfigEditor = (fields: object) => string;

export type ConfigEdit = 'add call' | 'add call and plugin' | 'extend call';

/** Nothing if the config has no place for the edit. */
export function openConfig(text: string, file: string, edit: ConfigEdit): ConfigEditor | undefined {
  let program: Program;
  try {
    program = parseModule(text, file);
  } catch {
    return undefined;
  }
  const config = new ConfigFile(text, program);
  return edit === 'extend call' ? config.extendCall() : config.addCall(edit === 'add call and plugin');
}

/** Makes the edits that put items at the end of one list. */
type AddItems = (items: Printer[]) => TextEdit[];

class ConfigFile {
  readonly #text: string;
  readonly #program: Program;
  readonly #top: TopLevel;
  readonly #style: Style;

  constructor(text: string, program: Program) {
    this.#text = text;
    this.#program = program;
    this.#top = readTopLevel(program);
    this.#style = styleOf(text);
  }

  addCall(withPlugin: boolean): ConfigEditor | undefined {
    const addIntegration = this.#integrations();
    const variable = this.#freeName('auto');
    const pluginEdits = withPlugin ? this.#addPlugin(variable) : [];
    if (!addIntegration || !pluginEdits || this.#callsOf(NAME).length > 0) return undefined;

    const style = this.#style;
    const { lineEnd, semicolon } = style;
    const imported = this.#importOf(NAME);
    const name = imported ?? this.#freeName('autoImport');
    const statement = `import ${name} from ${printString(NAME, style)}${semicolon}`;
    const last = this.#program.body.findLast(({ type }) => type === 'ImportDeclaration');
    const afterImports = last && this.#lineEndAfter(endOf(last));
    return (fields) => {
      // With a plugin, the result of the call is needed in two places.
      const declaration = printCall(`const ${variable} = ${name}`, fields, style, '') + semicolon;
      const added = [...(imported ? [] : [statement]), ...(withPlugin ? ['', declaration] : [])];
      const head = afterImports
        ? insertion(afterImports, added.map((line) => lineEnd + line).join(''))
        : insertion(startOf(this.#program.body[0]!), added.map((line) => line + lineEnd).join(''));
      const item: Printer = (indent) => (withPlugin ? variable : printCall(name, fields, style, indent));
      return applyEdits(this.#text, [head, ...pluginEdits, ...addIntegration([item])]);
    };
  }

  extendCall(): ConfigEditor | undefined {
    const [call, ...others] = this.#callsOf(NAME);
    if (!call || others.length > 0) return undefined;
    const [text, style] = [this.#text, this.#style];
    if (call.arguments.length === 0) {
      const close = endOf(call) - 1;
      const taken = close - text.lastIndexOf('\n', close);
      return (fields) =>
        applyEdits(text, [insertion(close, printValue(fields, style, indentAt(text, close), taken))]);
    }
    const options = this.#objectOf(call.arguments[0]);
    if (!options || !isSpeltOut(options)) return undefined;
    return (fields) => {
      const edits: TextEdit[] = [];
      const newFields: Printer[] = [];
      for (const [key, items] of Object.entries(fields) as [string, unknown[]][]) {
        const printers = items.map(
          (item): Printer =>
            (indent) =>
              printValue(item, style, indent),
        );
        if (fieldOf(options, key)) edits.push(...this.#listIn(options, key)(printers));
        else newFields.push((indent) => printField(key, items, style, indent));
      }
      return applyEdits(text, [...edits, ...appendItems(text, style, options, newFields)]);
    };
  }

  #integrations(): AddItems | undefined {
    const { body } = this.#program;
    // `config.integrations = […]` has the last word.
    for (const statement of body.toReversed()) {
      const { expression } = statement.type === 'ExpressionStatement' ? statement : { expression: undefined };
      if (expression?.type !== 'AssignmentExpression') continue;
      if (this.#sourceOf(expression.left).endsWith('.integrations')) {
        return this.#list(expression.right, true);
      }
    }
    const exported = body.find((statement) => statement.type === 'ExportDefaultDeclaration');
    const value = this.#valueOf(exported?.declaration as Node | undefined);
    const wrapper = value?.type === 'CallExpression' ? value : undefined;
    const config = this.#objectOf(wrapper ? wrapper.arguments[0] : value);
    if (!config) return undefined;
    // A new key could replace the list that a spread or a helper of the site's brings.
    const mayGainKey = isSpeltOut(config) && (!wrapper || this.#sourceOf(wrapper.callee) === 'defineConfig');
    return mayGainKey || fieldOf(config, 'integrations')
      ? this.#listIn(config, 'integrations', true)
      : undefined;
  }

  /** Puts our plugin last in the pipeline that `mdx()` is given. */
  #addPlugin(variable: string): TextEdit[] | undefined {
    const [call, ...others] = this.#callsOf('@astrojs/mdx');
    const options = others.length === 0 ? this.#objectOf(call?.arguments[0]) : undefined;
    if (!options) return undefined;
    const processor = this.#valueOf(fieldOf(options, 'processor')?.value);
    const remark = { remarkPlugins: `${variable}.remarkPlugin` };
    if (!processor) {
      // With no list of its own, MDX on Astro 7 uses Sätteri, and a first one would change that.
      const hasList = ['remarkPlugins', 'rehypePlugins'].some((key) => fieldOf(options, key));
      return hasList ? this.#addToLists(options, remark) : undefined;
    }
    if (processor.type !== 'CallExpression') return undefined;
    const plugin = `${variable}.satteriPlugin`;
    const isSatteri = this.#top.imports.get(this.#sourceOf(processor.callee))?.name === 'satteri';
    const plugins = isSatteri ? { mdastPlugins: plugin, hastPlugins: plugin } : remark;
    if (processor.arguments.length === 0) {
      const fields = Object.entries(plugins).map(([key, code]) => `${key}: [${code}]`);
      return [insertion(endOf(processor) - 1, `{ ${fields.join(', ')} }`)];
    }
    const lists = this.#objectOf(processor.arguments[0]);
    return lists && this.#addToLists(lists, plugins);
  }

  #addToLists(object: ObjectExpression, plugins: Record<string, string>): TextEdit[] | undefined {
    const entries = Object.entries(plugins);
    const missing = entries.filter(([key]) => !fieldOf(object, key));
    if (missing.length > 0 && !isSpeltOut(object)) return undefined;
    const newFields = missing.map(
      ([key, code]) =>
        () =>
          `${key}: [${code}]`,
    );
    return [
      ...entries.flatMap(([key, code]) =>
        fieldOf(object, key) ? this.#listIn(object, key)([() => code]) : [],
      ),
      ...appendItems(this.#text, this.#style, object, newFields),
    ];
  }

  #listIn(object: ObjectExpression, key: string, followsVariable = false): AddItems {
    const field = fieldOf(object, key);
    if (field) return this.#list(field.value, followsVariable, field.shorthand ? `${key}: ` : '');
    return (items) =>
      appendItems(this.#text, this.#style, object, [(indent) => `${key}: [${printAll(items, indent)}]`]);
  }

  /** A list that is no literal, such as `getThem()`, is spread into a new one. So is a variable that may be shared. */
  #list(node: Node, followsVariable: boolean, label = ''): AddItems {
    let value = followsVariable ? this.#valueOf(node) : withoutTypes(node);
    while (value?.type === 'CallExpression' && value.callee.type === 'MemberExpression') {
      if (!/^(?:filter|flat)$/.test(this.#sourceOf(value.callee.property))) break;
      value = withoutTypes(value.callee.object);
    }
    const literal = value?.type === 'ArrayExpression' ? value : undefined;
    if (literal) return (items) => appendItems(this.#text, this.#style, literal, items);
    const [open, close] = /^(?:Identifier|CallExpression|MemberExpression)$/.test(node.type) ? '' : '()';
    return (items) => [
      insertion(startOf(node), `${label}[...${open ?? ''}`),
      insertion(endOf(node), `${close ?? ''}, ${printAll(items, indentAt(this.#text, endOf(node)))}]`),
    ];
  }

  /** The name by which the config imports a package's default export. */
  #importOf(from: string): string | undefined {
    return [...this.#top.imports].find(
      ([, { specifier, name }]) => specifier === from && name === 'default',
    )?.[0];
  }

  #callsOf(from: string): CallExpression[] {
    const name = this.#importOf(from);
    const calls: CallExpression[] = [];
    visit(this.#program, (node) => {
      if (node.type === 'CallExpression' && this.#sourceOf(node.callee) === name) calls.push(node);
    });
    return calls;
  }

  /** Looks through type syntax and a variable. */
  #valueOf(node: Node | undefined): Node | undefined {
    const value = node && withoutTypes(node);
    return value?.type === 'Identifier' ? (this.#top.values.get(value.name) ?? value) : value;
  }

  #objectOf(node: Node | undefined): ObjectExpression | undefined {
    const value = this.#valueOf(node);
    return value?.type === 'ObjectExpression' ? value : undefined;
  }

  #freeName(name: string): string {
    const isTaken = this.#top.imports.has(name) || this.#top.values.has(name);
    return isTaken ? this.#freeName(`mdx${capitalise(name)}`) : name;
  }

  #sourceOf(node: Node): string {
    return this.#text.slice(startOf(node), endOf(node));
  }

  /** Past a comment that ends the line. */
  #lineEndAfter(offset: number): number {
    return offset + (/^[ \t]*\/\/[^\r\n]*/.exec(this.#text.slice(offset))?.[0].length ?? 0);
  }
}

function fieldOf({ properties }: ObjectExpression, key: string): Property | undefined {
  return properties.findLast((item): item is Property => item.type === 'Property' && staticKey(item) === key);
}

/** Whether an object has no spread and no computed key, and so surely lacks the keys that it does not show. */
function isSpeltOut({ properties }: ObjectExpression): boolean {
  return properties.every((item) => item.type === 'Property' && staticKey(item) !== undefined);
}

function printAll(items: Printer[], indent: string): string {
  return items.map((print) => print(indent)).join(', ');
}
