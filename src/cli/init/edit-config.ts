import type { Node, Program } from 'estree-jsx';
import { parseModule } from '../../modules/parse-module.ts';
import { endOf, startOf } from '../../shared/estree.ts';
import { NAME } from '../../shared/names.ts';
import { applyEdits, insertion, type TextEdit } from '../../shared/text.ts';
import { printString } from '../rewrite/code-style.ts';
import { appendToFields, appendToList, indentAt } from './append-items.ts';
import { ConfigSource, fieldOf, isSpeltOut } from './config-source.ts';
import { printCall, printValue, type Printer } from './print-options.ts';

// The parser finds the places, and the edits only add. So every comment stays. Whether an edit has the effect
// that it seems to have is found out by loading the result.

/** Gives the config's text with these options added to the call's, or with a call that has them. */
type ConfigEditor = (fields: object) => string;

type ConfigEdit = 'add call' | 'add call and plugin' | 'extend call';

/** Nothing if the config has no place for the edit. */
export function openConfig(text: string, file: string, edit: ConfigEdit): ConfigEditor | undefined {
  let program: Program;
  try {
    program = parseModule(text, file);
  } catch {
    return undefined;
  }
  const source = new ConfigSource(text, program);
  return edit === 'extend call' ? extendCall(source) : addCall(source, edit === 'add call and plugin');
}

function addCall(source: ConfigSource, withPlugin: boolean): ConfigEditor | undefined {
  const addIntegration = findIntegrations(source);
  // With a plugin, the result of the call is needed in two places.
  const variable = source.freeName('auto');
  const pluginEdits = withPlugin ? addPlugin(source, variable) : [];
  if (!addIntegration || !pluginEdits || source.callsOf(NAME).length > 0) return undefined;

  const { style } = source;
  const imported = source.importOf(NAME);
  const name = imported ?? source.freeName('autoImport');
  const importLine = `import ${name} from ${printString(NAME, style)}${style.semicolon}`;
  return (fields) => {
    const declaration = printCall(`const ${variable} = ${name}`, fields, style, '') + style.semicolon;
    const lines = [...(imported ? [] : [importLine]), ...(withPlugin ? ['', declaration] : [])];
    const item: Printer = (indent) => (withPlugin ? variable : printCall(name, fields, style, indent));
    return applyEdits(source.text, [afterImports(source, lines), ...pluginEdits, ...addIntegration(item)]);
  };
}

function extendCall(source: ConfigSource): ConfigEditor | undefined {
  const { text, style } = source;
  const [call, ...others] = source.callsOf(NAME);
  if (!call || others.length > 0) return undefined;
  if (call.arguments.length === 0) {
    const close = endOf(call) - 1;
    const taken = close - text.lastIndexOf('\n', close);
    return (fields) =>
      applyEdits(text, [insertion(close, printValue(fields, style, indentAt(text, close), taken))]);
  }
  const options = source.objectBehind(call.arguments[0]);
  if (!options || !isSpeltOut(options)) return undefined;
  return (fields) => applyEdits(text, appendToFields(source, options, fields as Record<string, unknown[]>));
}

/** Gives a function that adds an item to `integrations`. */
function findIntegrations(source: ConfigSource): ((item: Printer) => TextEdit[]) | undefined {
  const { body } = source.program;
  const addTo = (list: Node) => (item: Printer) => appendToList(source, list, [item]);
  // `config.integrations = […]` has the last word.
  for (const statement of body.toReversed()) {
    if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AssignmentExpression') {
      continue;
    }
    const { left, right } = statement.expression;
    if (source.textOf(left).endsWith('.integrations')) return addTo(right);
  }
  const exported = body.find((statement) => statement.type === 'ExportDefaultDeclaration');
  const value = source.valueBehind(exported?.declaration as Node | undefined);
  const wrapper = value?.type === 'CallExpression' ? value : undefined;
  const config = source.objectBehind(wrapper ? wrapper.arguments[0] : value);
  if (!config) return undefined;
  const list = source.valueBehind(fieldOf(config, 'integrations')?.value);
  if (list?.type === 'ArrayExpression') return addTo(list);
  // A new key could replace the list that a spread or a helper of the site's brings.
  const mayGainKey = isSpeltOut(config) && (!wrapper || source.textOf(wrapper.callee) === 'defineConfig');
  return list || mayGainKey ? (item) => appendToFields(source, config, { integrations: [item] }) : undefined;
}

/** Puts our plugin last in the pipeline that `mdx()` is given. */
function addPlugin(source: ConfigSource, variable: string): TextEdit[] | undefined {
  const [call, ...others] = source.callsOf('@astrojs/mdx');
  const options = others.length === 0 ? source.objectBehind(call?.arguments[0]) : undefined;
  if (!options) return undefined;
  const processor = source.valueBehind(fieldOf(options, 'processor')?.value);
  if (processor && processor.type !== 'CallExpression') return undefined;
  // With no list of its own, MDX on Astro 7 uses Sätteri, and a first one would change that.
  if (!processor && !fieldOf(options, 'remarkPlugins') && !fieldOf(options, 'rehypePlugins')) {
    return undefined;
  }

  const satteri = [() => `${variable}.satteriPlugin`];
  const plugins: Record<string, Printer[]> =
    processor && source.calledExport(processor) === 'satteri'
      ? { mdastPlugins: satteri, hastPlugins: satteri }
      : { remarkPlugins: [() => `${variable}.remarkPlugin`] };
  if (processor?.arguments.length === 0) {
    const close = endOf(processor) - 1;
    return [insertion(close, printValue(plugins, source.style, indentAt(source.text, close)))];
  }
  const lists = processor ? source.objectBehind(processor.arguments[0]) : options;
  const isSure = lists && (isSpeltOut(lists) || Object.keys(plugins).every((key) => fieldOf(lists, key)));
  return isSure ? appendToFields(source, lists, plugins) : undefined;
}

function afterImports({ text, program, style: { lineEnd } }: ConfigSource, lines: string[]): TextEdit {
  const last = program.body.findLast(({ type }) => type === 'ImportDeclaration');
  if (!last) return insertion(startOf(program.body[0]!), lines.map((line) => line + lineEnd).join(''));
  const comment = /^[ \t]*\/\/[^\r\n]*/.exec(text.slice(endOf(last)))?.[0] ?? '';
  return insertion(endOf(last) + comment.length, lines.map((line) => lineEnd + line).join(''));
}
