/** `plans[2].price: 10`. A key in brackets may hold anything, a colon too. */
const PATH = /^(?:[^:"\s]|"[^"\\]*(?:\\.[^"\\]*)*")+(?=: )/;
const LONGEST_PATH = 5000;

/** Splits a line of a JSON reading. The path is empty if the line is a bare value. */
export function splitPathLine(line: string): [path: string, value: string] {
  const path = PATH.exec(line.slice(0, LONGEST_PATH))?.[0];
  return path === undefined ? ['', line] : [path, line.slice(path.length + 2)];
}
