import type { SyntaxKey } from '../../config-schema/config.ts';
import type { Problem } from '../../shared/problem.ts';
import type { TextEdit } from '../../shared/text.ts';
import type { Props } from '../tag-node.ts';

/** A stretch of text that opens or closes a tag, a directive or an alert, or that is a whole one. */
export interface Piece {
  start: number;
  end: number;
  /** A `label` piece ends the label of its `opener`: it is the `]{id=a}` of `:kbd[Esc]{id=a}`. */
  kind: 'tag' | 'comment' | 'container' | 'leaf' | 'text' | 'alert' | 'label';
  role: 'open' | 'close' | 'whole';
  /** As written. */
  name: string;
  /** For a directive or an alert: what claims it. */
  key?: SyntaxKey;
  props: Props;
  /** It starts a line that holds nothing but pieces and labels. */
  isBlock: boolean;
  /** For the end of a label or of a container. */
  opener?: Piece;
  /** For a tag: it stays raw HTML if it has no partner. */
  isLenient?: boolean;
  /** For a tag: it has a `slot`, and a component around it. */
  fillsSlot?: boolean;
  /** For a tag: it touches a bare URL, as in `https://example.com<Badge />`. */
  followsUrl?: boolean;
}

export interface Block {
  /** `code` is indented, and a `line` is a heading. */
  kind: 'paragraph' | 'line' | 'html' | 'fence' | 'code';
  /** Where its text starts and ends on each line, past the marks and the indent of what holds it. */
  lines: { start: number; end: number }[];
  /** What a new line beside it must start with. */
  prefix: string;
  isInTag: boolean;
}

export interface UnknownSyntax {
  offset: number;
  kind: 'tag' | 'directive' | 'alert';
  name: string;
  /** As it would show: `<Calout>`, `:::tpi` or `[!WARNIGN]`. */
  written: string;
  /** For a tag: it is closed or has a prop, which `<YOUR_KEY>` in prose has not. */
  looksUsed?: boolean;
  /** For a tag: it is not in the finished HTML, so one of the site's plugins has dealt with it. */
  isTaken?: boolean;
  /** For a tag: it has `client:load` or the like. */
  isIsland?: boolean;
}

/** A problem at an offset of a document's text. */
export interface TextProblem extends Problem {
  offset: number;
}

/** What the scanner finds in one text. */
export interface Findings {
  pieces: Piece[];
  /** Changes that make the parser read the text as MDX would: of the indent in a tag, and of JSX to plain HTML. */
  edits: TextEdit[];
  diagnostics: TextProblem[];
  /** Where code and comments are. */
  verbatim: { start: number; end: number }[];
  /** The blocks that hold text. Only the commands that compare and convert formats read these. */
  blocks: Block[];
  /** In `.md`: what is written like a tag, a directive or an alert, and is not claimed. */
  unknown: UnknownSyntax[];
}

/**
 * Stands for the indent and the quote marks of a line when several lines are read as one text. Patterns take it
 * for white space, and it can be taken out of a value again.
 */
export const FILLER = '\uFEFF';

export function commentPiece(start: number, end: number): Piece {
  return { start, end, kind: 'comment', role: 'whole', name: '', props: new Map(), isBlock: false };
}
