import type { Hunk } from '../../common/domain/diff.js';

/** One way in which two readings differ. Without the fields below it is the hunk that an alert shows. */
export interface Difference extends Hunk {
  kind:
    /** Lines were edited, added or removed. */
    | 'text'
    /** A line is the same but for a time, a row number, spacing or a hidden e-mail address. */
    | 'reworded'
    /** Lines changed places under the same headings. */
    | 'reordered'
    /** A line went from the content to the boilerplate, or back. */
    | 'crossed'
    /** A link, a picture, a state, or the heading of a line: see its `detail`. */
    | 'detail'
    /** The price or the stock of a price watch. */
    | 'offer'
    /**
     * An item is new, back or gone, or a feed's entry is updated. The next three are no news: it was only
     * corrected, it has rolled off the end, or it has returned from there. What differs inside an item of
     * a page has the kinds above, and `item` is set.
     */
    | 'item'
    | 'item-corrected'
    | 'item-gone'
    | 'item-returned';
  isBoilerplate?: boolean;
  /** For an item that is new or gone: its section, and what to remember of it. */
  section?: string;
  memory?: string;
  /** The index in the later reading of the first added line, or of the line that the detail belongs to. */
  line?: number;
  /** The text of the line that the detail belongs to, or of a feed's new entry. */
  lineText?: string;
}

export const hunkOf = ({ above, heading, removed, added, links, detail, item }: Hunk): Hunk => ({
  above,
  ...(heading && { heading }),
  removed,
  added,
  ...(links && { links }),
  ...(detail && { detail }),
  ...(item && { item }),
});
