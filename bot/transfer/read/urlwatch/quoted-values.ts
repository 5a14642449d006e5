/** The indentation with any list dashes, and then the key if the line has one. */
const LINE_START = /^([ -]*)((?:"[^"]*"|'[^']*'|[^\s"'#][^:]*):(?:\s+|$))?/;
const DOCUMENT_MARKER = /^(---|\.\.\.)(\s|$)/;

const closes = (quote: string, text: string): boolean =>
  text.replace(quote === '"' ? /\\./g : /''/g, '').includes(quote);

/**
 * urlwatch's parser lets a quoted value go on at any indentation, but the YAML standard and our
 * parser do not. Indenting those lines changes neither the value nor any line number.
 */
export function indentQuotedValues(text: string): string {
  let open: { quote: string; column: number } | undefined;
  /** Lines that are deeper than this continue an unquoted value, in which a quote is just text. */
  let unquotedColumn = Infinity;

  function indented(line: string): string {
    const depth = line.search(/\S/);
    if (depth < 0 || depth > unquotedColumn) return line;
    if (open) {
      const { quote, column } = open;
      if (closes(quote, line)) open = undefined;
      return depth > column ? line : ' '.repeat(column + 1) + line;
    }
    const [start = '', dashes = '', key] = LINE_START.exec(line) ?? [];
    const first = line.charAt(start.length);
    const isQuoted = first === '"' || first === "'";
    if (isQuoted && !closes(first, line.slice(start.length + 1)))
      open = { quote: first, column: dashes.length };
    unquotedColumn = /[^\s"'#&]/.test(first) ? (key ? dashes.length : depth) : Infinity;
    return line;
  }

  function repaired(line: string, at: number, lines: string[]): string {
    const result = indented(line);
    if (!open || !DOCUMENT_MARKER.test(lines[at + 1] ?? '')) return result;
    // A quote that is never closed would swallow all later jobs. Close it, and add a stray value so
    // that this job is still reported as malformed.
    const { quote } = open;
    open = undefined;
    return `${result.trimEnd()} ${quote} ""`;
  }
  return text.split('\n').map(repaired).join('\n');
}
