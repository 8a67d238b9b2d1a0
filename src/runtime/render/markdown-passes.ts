import { rootOf } from '../../shared/identifiers.ts';
import { mentionedTags } from '../../syntax/claims.ts';
import { claimsFences, convertFences, shortenFences } from '../../syntax/fences.ts';
import type { MaskedText } from '../../syntax/mask-text.ts';
import type { Masks } from '../../syntax/masks.ts';
import type { Passes } from '../../syntax/passes.ts';
import { placeholderKey, propsOf } from '../../syntax/tag-node.ts';
import { isJsx, type Reparse, type TextOf, type TreeNode } from '../../syntax/tree.ts';
import { unmask } from '../../syntax/unmask/unmask.ts';
import { unwrapImages } from '../../syntax/unwrap-images.ts';
import type { StoredProblem } from '../page/markers.ts';
import { Placeholders } from './placeholders.ts';
import { completeElements, markTyped, placeTags, typedElements } from './raw-html.ts';
import type { RenderInput } from './render-input.ts';

/** What our plugins do to the tree of one `.md` text. They only add to `placeholders` and `diagnostics`. */
export class MarkdownPasses implements Passes {
  /** What to give the parser. */
  readonly text: string;
  readonly masks: Masks | undefined;
  readonly hasFences: boolean;
  readonly placeholders = new Placeholders();
  readonly diagnostics: (StoredProblem & { offset?: number })[] = [];
  /** The names of the containers that a plugin such as remark-directive has parsed, and none has given a meaning. */
  readonly untakenDirectives = new Set<string>();
  readonly #input: RenderInput;
  readonly #claims: MaskedText['claims'];
  /** The names in the text and in the tags of plugins that are components. */
  readonly #components: Set<string>;
  #isUnmasked = false;

  constructor(input: RenderInput, { claims, masks }: MaskedText) {
    this.#input = input;
    this.#claims = claims;
    this.#components = new Set(claims.tags.keys());
    this.masks = masks;
    this.text = masks?.masked ?? input.text;
    this.hasFences =
      claimsFences(claims) ||
      Boolean(input.isInspection) ||
      this.#unwrapsImages ||
      (input.screen !== undefined && /```|~~~/.test(input.text));
  }

  get #unwrapsImages(): boolean {
    return Boolean(this.#input.unwrapsImages) && this.#input.text.includes('![');
  }

  get isScreened(): boolean {
    return this.#input.screen !== undefined;
  }

  get isUnmasked(): boolean {
    return this.#isUnmasked;
  }

  get mayHaveHtml(): boolean {
    if (this.#input.screen) return true;
    return /<[a-z]/.test(this.#input.text) || /<[a-z]/i.test(this.text) || this.#input.text.includes('set:');
  }

  unmask(parsed: TreeNode[], reparse: Reparse, textOf?: TextOf): TreeNode[] {
    if (!this.masks) return parsed;
    const { nodes, diagnostics } = unmask(parsed, this.masks, this.#claims, reparse, textOf);
    this.#isUnmasked = true;
    for (const diagnostic of diagnostics) this.diagnostics.push(diagnostic);
    return nodes;
  }

  async convertFences(nodes: TreeNode[], _: unknown, reparse: Reparse): Promise<TreeNode[]> {
    const scope = await this.#input.findScope();
    const converted = convertFences(
      this.#unwrapsImages && scope && !scope.isOff ? unwrapImages(nodes) : nodes,
      this.#claims,
      reparse,
    );
    return scope?.shortensFences
      ? shortenFences(converted)
      : (this.#input.screen?.tree(converted) ?? converted);
  }

  /** After the site's Markdown plugins. Gives the new text of each `html` node that needs one. */
  async rewriteRawHtml(nodes: readonly TreeNode[]): Promise<Map<TreeNode, string>> {
    for (const node of nodes) {
      if (node.type === 'containerDirective' && !node.data?.hName) this.untakenDirectives.add(node.name!);
    }
    const raw = nodes.filter(({ type }) => type === 'html');
    // Here, what a plugin has added cannot be told from the author's for certain, so that is screened too.
    const { screen } = this.#input;
    if (screen) return new Map(raw.map((node) => [node, screen.html(node.value ?? '')]));
    const scope = raw.length > 0 ? await this.#input.findScope() : undefined;
    if (!scope || scope.isOff) return new Map();
    // The scanner has judged the author's tags already. Any others are a plugin's.
    const added = raw.filter(({ value = '' }) => mentionedTags(value).length > 0 && !this.#isWritten(value));
    await this.#claim(added.flatMap(({ value = '' }) => mentionedTags(value)));
    const placed = placeTags(
      added.map(({ value = '' }) => value),
      (name) => this.#isComponent(name),
      this.placeholders,
    );
    const texts = new Map(raw.map((node) => [node, node.value ?? '']));
    for (const [index, node] of added.entries()) texts.set(node, placed[index]!);
    if (!scope.isUntrusted) for (const [node, text] of texts) texts.set(node, completeElements(text));

    const overridden = await scope.overridden([...new Set([...texts.values()].flatMap(typedElements))]);
    const marked = [...texts].map(([node, text]) => [node, markTyped(text, overridden)] as const);
    return new Map(marked.filter(([node, text]) => text !== node.value));
  }

  /** Gives each component among some nodes the id of its placeholder. A plugin's other tags are left alone. */
  async identifyTags(nodes: readonly TreeNode[]): Promise<Map<TreeNode, string>> {
    const tags = nodes.filter((node) => isJsx(node) && node.name && !node.data?.hName);
    await this.#claim(tags.flatMap(({ name }) => (placeholderKey(name!) ? [] : mentionedTags(`<${name}`))));
    const ids = new Map<TreeNode, string>();
    for (const node of tags) {
      const [name, props] = [node.name!, propsOf(node)];
      const isOurs = placeholderKey(name) !== undefined || this.#isComponent(name) || props.has('slot');
      if (isOurs) ids.set(node, this.placeholders.add(name, props));
    }
    return ids;
  }

  #isComponent(tag: string): boolean {
    return this.#components.has(rootOf(tag));
  }

  /**
   * Whether the author typed this HTML, and no plugin added it. In a quote or a list the parser has taken the indent off
   * its lines, so each is looked for by itself.
   */
  #isWritten(html: string): boolean {
    const texts = [this.#input.text, this.text];
    const isLineWritten = (line: string): boolean => texts.some((text) => text.includes(line.trim()));
    return html.split(/\r\n?|\n/).every(isLineWritten) || Boolean(this.masks?.hasProp('set:html', html));
  }

  /** Looks up the tags that plugins have added, which the scanner has not seen. */
  async #claim(names: string[]): Promise<void> {
    const tags = [...new Set(names)].filter((name) => !this.#components.has(name));
    const scope = tags.length > 0 ? await this.#input.findScope() : undefined;
    const claims = await scope?.claims({ tags, hasSyntax: false });
    for (const name of claims?.tags.keys() ?? []) this.#components.add(name);
  }
}
