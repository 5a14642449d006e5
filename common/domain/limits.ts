const MIB = 1024 * 1024;

/** Hard limits. Input that exceeds one is refused with a message that names the limit. */
export const LIMITS = {
  bodyBytes: 15 * MIB,
  fetchMs: 30_000,
  steps: 30,
  /** What a check with steps may take on top of `fetchMs`. */
  stepsMs: 60_000,
  stepWaitMs: 20_000,
  sessionBytes: 256 * 1024,
  postChars: 20_000,
  redirects: 10,
  nestingDepth: 2_000,
  textBytes: 2 * MIB,
  readMs: 5_000,
  readMemoryMib: 768,
  compareMs: 60_000,
  compareMemoryMib: 1024,
  browserMemoryMib: 1536,
  pages: 10,
  excludes: 20,
  ignoreRules: 100,
  whenRules: 10,
  tags: 20,
  tagChars: 32,
  /** Of each past version of a page. */
  versionChars: 200_000,
  headers: 20,
  selectorChars: 1_000,
  addressChars: 2_000,
  nameChars: 100,
  commandsPerMinute: 60,
  importBytes: 20 * MIB,
  importUnpackedBytes: 100 * MIB,
  importWatches: 100_000,
  importReadMs: 60_000,
};
