import type { Catalog } from '../catalog/catalog.ts';
import type { DocumentHead } from '../catalog/match-set.ts';
import type { Job } from '../pipeline/job.ts';
import { changedHabit } from '../pipeline/pipeline-faults.ts';
import { overridesCode } from '../pipeline/plan/plan-document.ts';
import { scopeOrEmpty } from '../pipeline/plan/plan-imports.ts';
import {
  findClaims,
  mentionedTags,
  mentionsSyntax,
  prepare,
  UNPREPARED,
  type Prepared,
} from '../pipeline/prepare.ts';
import { notesMarker, type Note } from '../runtime/markers.ts';
import { LineIndex } from '../shared/text.ts';
import { claimsFences, convertFences, shortenFences } from '../syntax/fences.ts';
import type { Masks } from '../syntax/masks.ts';
import type { Problem } from '../syntax/scan/findings.ts';
import { placeholderKey, propsOf } from '../syntax/tag-node.ts';
import { isJsx, type Reparse, type TextOf, type TreeNode } from '../syntax/tree.ts';
import { unmask, type HtmlParts } from '../syntax/unmask.ts';
import { cleanFrontmatter, glued, PLACEHOLDER_ELEMENT, Placeholders } from './placeholders.ts';
import { findNearMisses, isEmptyQuestion, overriddenAmong, type Question } from './questions.ts';
import { markTyped, placeTags, typedElements } from './raw-html.ts';

/** The document that a rendered text belongs to. */
export interface Origin extends DocumentHead {
  /** The whole file, if there is one. The rendered text is its body, or what a loader made of that. */
  fileText?: string;
}

export interface MarkdownJobOptions {
  catalog: Catalog;
  /** Is called once the text turns out to mention something. It gives nothing for text that we do not serve. */
  findOrigin(): Origin | undefined;
  /** Is told at the end what the render has relied on. */
  onFinished(origin: Origin, question: Question): Promise<void>;
  /** Only the components are wanted, and no page. */
  isInspection?: boolean;
}

/** What the host offers to a processor's adapter. */
export interface MarkdownJobs {
  /** Whether the job for a text may give the parser another text. */
  mayMask(text: string): boolean;
  start(text: string, file: string | undefined): Promise<MarkdownJob>;
}

const UTF_16: Note = {
  message: 'This file is UTF-16, so Astro cannot read its text, its tags or its directives.',
  hint: 'Save it as UTF-8.',
};
const LOST: Note = {
  message: 'A Markdown plugin removed the components of this document, so only their children show.',
  hint: `A sanitiser must keep <${PLACEHOLDER_ELEMENT} data-n>. For rehype-sanitize, add '${PLACEHOLDER_ELEMENT}' to \`tagNames\`, and give it 'dataN' in \`attributes\`.`,
};

/** Whether `prepare` may find anything in a text. */
export function mayNeedPreparing({ config }: Catalog, text: string): boolean {
  return /<\/?\p{Lu}|^import /mu.test(text) || mentionsSyntax(config, text);
}

/**
 * Takes one `.md` text through Astro's own render, and leaves markers in its HTML. What the markers mean is planned
 * later and from the HTML alone, so Astro can store it.
 */
export class MarkdownJob implements Job {
  /** What to give the parser. */
  readonly text: string;
  readonly masks: Masks | undefined;
  readonly hasFences: boolean;
  readonly #source: string;
  readonly #options: MarkdownJobOptions;
  readonly #prepared: Prepared;
  readonly #question: Question;
  readonly #placeholders: Placeholders;
  readonly #problems: (Problem & Pick<Note, 'isError' | 'name'>)[];
  readonly #notes: Note[] = [];
  /** The names in the text and in the tags of plugins that are components. */
  readonly #components: Set<string>;
  /** Is set by `unmask`. */
  #htmlParts: HtmlParts | undefined;

  static async start(text: string, options: MarkdownJobOptions): Promise<MarkdownJob> {
    const { catalog } = options;
    const origin = mayNeedPreparing(catalog, text) ? options.findOrigin() : undefined;
    if (!origin) return new MarkdownJob(text, options);
    const mentions = { tags: mentionedTags(text), hasSyntax: mentionsSyntax(catalog.config, text) };
    const prepared = await prepare(catalog, origin, text, mentions);
    return new MarkdownJob(text, options, prepared, {
      ...mentions,
      typed: [],
      unknown: [...prepared.otherTags.keys()],
    });
  }

  constructor(
    text: string,
    options: MarkdownJobOptions,
    prepared = UNPREPARED,
    question: Question = { tags: [], hasSyntax: false, typed: [], unknown: [] },
  ) {
    this.#source = text;
    this.#options = options;
    this.#prepared = prepared;
    this.#question = question;
    this.#placeholders = new Placeholders(options.catalog.config.images);
    this.#problems = [...prepared.problems];
    this.#components = new Set(prepared.claims.tags.keys());
    this.masks = prepared.masks;
    this.text = prepared.masks?.masked ?? text;
    this.hasFences = claimsFences(prepared.claims) || Boolean(options.isInspection);
    if (/^[^]{0,3}\0[^]\0/.test(text) && options.findOrigin()) this.#notes.push(UTF_16);
  }

  get hasRawHtml(): boolean {
    return /<[a-z]/i.test(this.text);
  }

  unmask(parsed: TreeNode[], reparse: Reparse, textOf?: TextOf): TreeNode[] {
    if (!this.masks) return parsed;
    const { claims } = this.#prepared;
    const { nodes, errors, warnings, htmlParts } = unmask(parsed, this.masks, claims, reparse, textOf);
    this.#htmlParts = htmlParts;
    this.#problems.push(...errors.map((error) => ({ ...error, isError: true })), ...warnings);
    return nodes;
  }

  async convertFences(nodes: TreeNode[], _: unknown, reparse: Reparse): Promise<TreeNode[]> {
    const converted = convertFences(nodes, this.#prepared.claims, reparse);
    const origin = this.#options.isInspection ? this.#options.findOrigin() : undefined;
    return origin && !overridesCode(await scopeOrEmpty(this.#options.catalog, origin))
      ? shortenFences(converted)
      : converted;
  }

  /** After the site's Markdown plugins. Gives the new text of each `html` node that needs one. */
  async rewriteRawHtml(nodes: readonly TreeNode[]): Promise<Map<TreeNode, string>> {
    const raw = nodes.filter(({ type }) => type === 'html');
    const origin = raw.length > 0 ? this.#options.findOrigin() : undefined;
    if (!origin) return new Map();
    // The scanner has judged the author's tags already. Any others are a plugin's.
    const added = raw.filter(({ value = '' }) => mentionedTags(value).length > 0 && !this.#isWritten(value));
    await this.#claim(added.flatMap(({ value = '' }) => mentionedTags(value)));
    const placed = placeTags(
      added.map(({ value = '' }) => value),
      (name) => this.#isComponent(name),
      this.#placeholders,
    );
    const texts = new Map(raw.map((node) => [node, placed[added.indexOf(node)] ?? node.value ?? '']));

    this.#question.typed = [...new Set([...texts.values()].flatMap(typedElements))];
    const overridden = await overriddenAmong(this.#options.catalog, origin, this.#question.typed);
    const { afterTag, beforeTag } = this.#htmlParts ?? {};
    const marked = [...texts].map(([node, text]) => {
      const { value = '' } = node;
      const typed = overridden.length > 0 ? markTyped(text, overridden) : text;
      return [node, glued(typed, afterTag?.has(value), beforeTag?.has(value))] as const;
    });
    return new Map(marked.filter(([node, text]) => text !== node.value));
  }

  /** Gives each component among some nodes the number of its placeholder. A plugin's other tags are left alone. */
  async numberTags(nodes: readonly TreeNode[]): Promise<Map<TreeNode, number>> {
    const tags = nodes.filter((node) => isJsx(node) && node.name && !node.data?.hName);
    await this.#claim(tags.flatMap(({ name }) => (placeholderKey(name!) ? [] : mentionedTags(`<${name}`))));
    const numbers = new Map<TreeNode, number>();
    for (const node of tags) {
      const [name, props] = [node.name!, propsOf(node)];
      const isOurs = placeholderKey(name) !== undefined || this.#isComponent(name) || props.has('slot');
      if (isOurs) numbers.set(node, this.#placeholders.add(name, props));
    }
    return numbers;
  }

  noteLostComponents(): void {
    this.#notes.push(LOST);
  }

  /** After the last plugin. */
  async settle(): Promise<void> {
    const { catalog } = this.#options;
    const { unknown } = this.#question;
    const hasAsked = !isEmptyQuestion(this.#question) || this.#problems.length > 0;
    const origin = hasAsked ? this.#options.findOrigin() : undefined;
    if (!origin) return;
    for (const [name, hint] of await findNearMisses(catalog, origin, unknown)) {
      const message = `Nothing supplies <${name}>, so it stays raw HTML.`;
      this.#problems.push({ offset: this.#prepared.otherTags.get(name)!, message, hint, name });
    }
    this.#notes.push(...this.#placeProblems(origin));
    await this.#options.onFinished(origin, this.#question);
  }

  /** Takes the finished HTML, and gives it with its markers. */
  finish(html: string, frontmatter: unknown): string {
    if (!this.#htmlParts && this.masks?.hasToken(html)) {
      const { message, hint } = changedHabit('frontmatter bag', 'runs its Markdown plugins');
      return notesMarker([{ message, hint, isError: true }]);
    }
    if (this.masks || this.#placeholders.size > 0) cleanFrontmatter(frontmatter);
    return this.#placeholders.toMarkers(html) + notesMarker(this.#notes);
  }

  #isComponent(tag: string): boolean {
    return this.#components.has(tag.split('.')[0]!);
  }

  /** The lines of a block in a quote or a list have lost their indent, so each is looked for by itself. */
  #isWritten(html: string): boolean {
    return html.split(/\r\n?|\n/).every((line) => this.#source.includes(line.trim()));
  }

  /** Asks the catalog about names that the text itself does not have. */
  async #claim(names: string[]): Promise<void> {
    const tags = [...new Set(names)].filter(
      (name) => name !== 'Fragment' && !this.#question.tags.includes(name),
    );
    const origin = tags.length > 0 ? this.#options.findOrigin() : undefined;
    if (!origin) return;
    this.#question.tags.push(...tags);
    const claims = await findClaims(this.#options.catalog, origin, { tags, hasSyntax: false });
    for (const name of claims.tags.keys()) this.#components.add(name);
  }

  /** If a loader has changed the text, its lines are not the file's, and a note names just the file. */
  #placeProblems({ fileText = this.#source }: Origin): Note[] {
    if (this.#problems.length === 0) return [];
    // Astro may have left white space where the frontmatter was.
    const [found, lines] = [fileText.lastIndexOf(this.#source.trim()), new LineIndex(fileText)];
    const start = found - this.#source.search(/\S/);
    return this.#problems
      .toSorted((a, b) => a.offset - b.offset)
      .map(({ offset, ...note }) => ({ ...note, ...(found !== -1 && lines.pointAt(start + offset)) }));
  }
}
