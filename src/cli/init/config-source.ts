import type { CallExpression, Node, ObjectExpression, Program, Property } from 'estree-jsx';
import { visit } from 'estree-util-visit';
import { readTopLevel, type TopLevel } from '../../modules/top-level.ts';
import { endOf, startOf, staticKey, withoutTypes } from '../../shared/estree.ts';
import { capitalise } from '../../shared/identifiers.ts';
import { styleOf, type Style } from '../rewrite/code-style.ts';

/** A parsed config file, and the questions that an edit asks of it. */
export class ConfigSource {
  readonly text: string;
  readonly program: Program;
  readonly style: Style;
  readonly #top: TopLevel;

  constructor(text: string, program: Program) {
    this.text = text;
    this.program = program;
    this.style = styleOf(text);
    this.#top = readTopLevel(program);
  }

  /** The name by which it imports a package's default export. */
  importOf(from: string): string | undefined {
    const imports = [...this.#top.imports];
    return imports.find(([, { specifier, name }]) => specifier === from && name === 'default')?.[0];
  }

  /** The export that a call calls, whatever it was renamed to. */
  calledExport({ callee }: CallExpression): string | null | undefined {
    return this.#top.imports.get(this.textOf(callee))?.name;
  }

  /** Its calls of a package's default export. */
  callsOf(from: string): CallExpression[] {
    const name = this.importOf(from);
    const calls: CallExpression[] = [];
    visit(this.program, (node) => {
      if (node.type === 'CallExpression' && this.textOf(node.callee) === name) calls.push(node);
    });
    return calls;
  }

  /** Looks through type syntax and a variable. */
  valueBehind(node: Node | undefined): Node | undefined {
    const value = node && withoutTypes(node);
    return value?.type === 'Identifier' ? (this.#top.values.get(value.name) ?? value) : value;
  }

  objectBehind(node: Node | undefined): ObjectExpression | undefined {
    const value = this.valueBehind(node);
    return value?.type === 'ObjectExpression' ? value : undefined;
  }

  freeName(name: string): string {
    const isTaken = this.#top.imports.has(name) || this.#top.values.has(name);
    return isTaken ? this.freeName(`mdx${capitalise(name)}`) : name;
  }

  textOf(node: Node): string {
    return this.text.slice(startOf(node), endOf(node));
  }
}

export function fieldOf({ properties }: ObjectExpression, key: string): Property | undefined {
  return properties.findLast((item): item is Property => item.type === 'Property' && staticKey(item) === key);
}

/** Whether an object has no spread and no computed key, and so surely lacks the keys that it does not show. */
export function isSpeltOut({ properties }: ObjectExpression): boolean {
  return properties.every((item) => item.type === 'Property' && staticKey(item) !== undefined);
}
