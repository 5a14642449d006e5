/** Compares a page by its items where it has them, and by its lines elsewhere. */

import { isFileAddress, withoutTokens } from '../../../common/domain/reading/address-tokens.js';
import type { Reading } from '../../../common/domain/reading/reading.js';
import { clip } from '../../../common/domain/text.js';
import { diffBlocks, keyedBlocks, type KeyedBlock } from '../diff-blocks.js';
import type { Difference } from '../difference.js';
import { meansTheSame } from '../typos.js';
import { digitsIn, entriesOf, itemOf, pairEntries, type ListEntry } from './identity.js';
import { arrivalsOf, departuresOf } from './turnover.js';

export function diffLists(before: Reading, after: Reading, pastItems: string[]): Difference[] {
  const [oldBlocks, nowBlocks] = keyedBlocks(before, after);
  // JSON from format 2 has no items to compare with.
  const hasItems =
    (before.list ?? after.list) !== undefined &&
    (after.kind !== 'json' || (before.list && after.list));
  if (!hasItems) return withLoneResult(diffBlocks(oldBlocks, nowBlocks), nowBlocks);

  const [old, now] = [entriesOf(before, oldBlocks), entriesOf(after, nowBlocks)];
  pairEntries(old, now);
  // An item that the other reading has as plain lines was only not recognised there.
  const [oldItems, nowItems] = [
    withoutLoose(old, now, nowBlocks),
    withoutLoose(now, old, oldBlocks),
  ];

  const arrivals = arrivalsOf(nowItems, old, pastItems);
  const numbers = new Map(nowItems.map((one, at) => [one, at]));
  const outside = diffBlocks(
    withoutItems(
      oldBlocks,
      oldItems,
      ({ partner }) => partner && [partner.title, numbers.get(partner)],
    ),
    withoutItems(nowBlocks, nowItems, (one) => one.partner && [one.title, numbers.get(one)]),
  );
  return [
    ...arrivals,
    ...nowItems.flatMap((one) => (one.partner ? changesOf(one.partner, one) : [])),
    ...departuresOf(oldItems, nowItems),
    ...withLoneResult(outside, nowBlocks).filter(
      (one) => arrivals.length === 0 || !isEmptyListGone(one),
    ),
  ];
}

const withoutIndexes = (line: string): string => line.replace(/^.*?\[\d+\]\.?/, '');

function withoutLoose(items: ListEntry[], others: ListEntry[], blocks: KeyedBlock[]): ListEntry[] {
  let isLoose: ((item: ListEntry) => boolean) | undefined;
  return items.filter((one) => one.partner ?? !(isLoose ??= looseFinder(others, blocks))(one));
}

/** Gives a test for whether an item of the other reading stands among this one's lines outside any item. */
function looseFinder(entries: ListEntry[], blocks: KeyedBlock[]): (item: ListEntry) => boolean {
  const inItems = linesInItems(entries, blocks.length);
  const loose = blocks.filter((_, at) => !inItems[at]);
  const lines = new Set(loose.flatMap(({ text, key }) => [key, withoutIndexes(text)]));
  const links = new Set(
    loose.flatMap(({ features }) =>
      features.filter(({ type }) => type === 'link').map(({ value }) => value),
    ),
  );
  return ({ link, title, blocks: own, ownText }) => {
    const isLinked = link !== null && links.has(withoutTokens(link));
    if (ownText !== undefined && isLinked) return true;
    const titleBlock = own.find(({ text }) => text.includes(title.slice(0, 40))) ?? own[0];
    const hasTitle =
      titleBlock !== undefined && (lines.has(titleBlock.key) || lines.has(titleBlock.text));
    return hasTitle || (isLinked && own.some(({ key }) => lines.has(key)));
  };
}

function linesInItems(entries: ListEntry[], count: number): (ListEntry[] | undefined)[] {
  const owners = new Array<ListEntry[] | undefined>(count).fill(undefined);
  for (const entry of entries)
    for (let at = entry.lines[0]; at < entry.lines[1]; at++) (owners[at] ??= []).push(entry);
  return owners;
}

/**
 * The lines outside these items. Each item that both readings have leaves one line, so that its move
 * to under another heading is still seen. `standIn` gives that line's text and a number to pair it by.
 */
function withoutItems(
  blocks: KeyedBlock[],
  items: ListEntry[],
  standIn: (item: ListEntry) => [string, number | undefined] | undefined,
): KeyedBlock[] {
  const owners = linesInItems(items, blocks.length);
  const kept: KeyedBlock[] = [];
  // For each line, its index in `kept`. A line in an item gives that of the nearest heading outside one.
  const indexes: number[] = [];
  for (const [at, block] of blocks.entries()) {
    const heading = indexes[block.heading] ?? -1;
    indexes[at] = owners[at] ? heading : kept.length;
    if (!owners[at]) kept.push({ ...block, heading });
    for (const item of owners[at] ?? []) {
      const [text, number] = (item.lines[0] === at && standIn(item)) || [];
      if (text !== undefined)
        kept.push({ text, key: `\u0002list item ${number}`, line: at, heading, features: [] });
    }
  }
  return kept;
}

function changesOf(old: ListEntry, now: ListEntry): Difference[] {
  const isMended = old.title !== now.title && meansTheSame(old.title, now.title);
  const ownLinks = [old.link, now.link].map((link) => link && withoutTokens(link));
  return diffBlocks(old.blocks, now.blocks).map((one) => {
    const { detail, removed, added } = one;
    const isOwnLink =
      detail?.type === 'link' && detail.before === ownLinks[0] && detail.after === ownLinks[1];
    const isCorrection =
      (isOwnLink && !isFileAddress(now.link ?? '') && digitsIn(old) === digitsIn(now)) ||
      (isOwnLink && old.id === now.id) ||
      (isMended &&
        !detail &&
        removed.join('\n').replace(old.title, () => now.title) === added.join('\n'));
    return {
      ...one,
      kind: isCorrection ? 'item-corrected' : one.kind,
      item: itemOf(now, 'changed'),
    };
  });
}

const EMPTY_LIST =
  /\b(no|0|keine?|aucune?|sin|nessuna?|geen|nenhuma?|brak) .{0,30}(result|ergebnis|résultat|risultat|match|job|vacanc|position|opening|offer|offre|oferta|item|listing|stelle|angebot|treffer|event|found|gefunden)|nothing (found|here|yet)|no (hay|se (han )?encontr)|ничего не найдено|не найдено|нет (результатов|вакансий|объявлений)|見つかりません/i;

/** "No results", or `jobs: []` in JSON, has given way to items, which says it all. */
const isEmptyListGone = ({ kind, removed, added }: Difference): boolean =>
  kind === 'text' &&
  added.length === 0 &&
  removed.every((line) => line.endsWith('[]') || (line.length < 200 && EMPTY_LIST.test(line)));

/** One result is no repeated structure, so it is recognised by the "No results" that it replaces. */
function withLoneResult(differences: Difference[], blocks: KeyedBlock[]): Difference[] {
  return differences.map((one) => {
    const { kind, removed, added, line = 0 } = one;
    if (
      kind !== 'text' ||
      added.length === 0 ||
      added.length > 8 ||
      !removed.some((text) => text.length < 200 && EMPTY_LIST.test(text))
    )
      return one;
    const linked = blocks
      .slice(line, line + added.length)
      .flatMap(({ features }) => features)
      .filter(({ type, label, value }) => type === 'link' && label !== '' && value !== '#');
    const [link] = linked.toSorted((a, b) => b.label.length - a.label.length);
    if (!link) return one;
    const details = added
      .filter((text) => text !== link.label)
      .slice(0, 2)
      .map((text) => clip(text, 120));
    return {
      ...one,
      kind: 'item',
      removed: [],
      item: { status: 'added', title: link.label, link: link.url ?? link.value, details },
    };
  });
}
