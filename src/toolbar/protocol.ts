import type { ComponentReference } from '../plan/reference.ts';

// What the toolbar app and the dev server say to each other. All of it is plain text, and paths are from the root.

export const APP_ID = 'astro-mdx-auto-import';
export const ASK = `${APP_ID}:ask`;
export const ANSWER = `${APP_ID}:answer`;
/** Something on disk has changed, so an answer may be out of date. */
export const CHANGED = `${APP_ID}:changed`;

export interface ShownProblem {
  file?: string;
  line?: number;
  headline: string;
  hint: string;
}

export interface Item {
  label: string;
  /** Where it is defined, or else what is known of it. */
  source: string;
  /** What a click on the source opens. */
  file?: string;
  rule: string;
  notes: string[];
  island?: string;
  reference?: ComponentReference;
  /** What a click on its name copies. */
  example?: string;
}

export interface Answers {
  /** Costs no planning, so it is asked on every page. */
  problems: ShownProblem[];
  /** For the strings of `<Markdown>`, the items are what they may use. */
  documents: { file: string; isString?: boolean; items: Item[] }[];
  search: { items: Item[]; total: number };
}

export interface Question {
  /** Every open page hears every answer. */
  id: string;
  topic: keyof Answers;
  page: string;
  query?: string;
}

export interface Answer {
  id: string;
  value: Answers[keyof Answers];
}
