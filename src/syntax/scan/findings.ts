import type { SyntaxKey } from '../../config-schema/config.ts';
import type { TextEdit } from '../../shared/text.ts';
import type { Props } from '../tag-node.ts';

/** A stretch of text that opens or closes a tag, a directive or an alert, or that is a whole one. */
export interface Piece {
  start: number;
  end: number;
  /** A `label` piece ends the label of its `opener`: it is the `]{id=a}` of `:kbd[Esc]{id=a}`. */
  kind: 'tag' | 'container' | 'leaf' | 'text' | 'alert' | 'label';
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
  /** For a tag: it touches a bare URL, as in `https://example.com<Badge />`. */
  followsUrl?: boolean;
}

/** Something to warn of, at an offset of the text. */
export interface Problem {
  offset: number;
  message: string;
  hint: string;
}

/** What the scanner finds in one text. */
export interface Findings {
  pieces: Piece[];
  /** Changes of white space that make the parser read the children of a tag as the author meant them. */
  edits: TextEdit[];
  problems: Problem[];
  /** Where code and comments are. */
  verbatim: { start: number; end: number }[];
  /** In `.md`: the first place of each capitalised tag that is not claimed. */
  otherTags: Map<string, number>;
}

/**
 * Stands for the indent and the quote marks of a line when several lines are read as one text. Patterns take it
 * for white space, and it can be taken out of a value again.
 */
export const FILLER = '\uFEFF';
