/** Any two versions of the watched text, side by side. */

import { diffArrays, diffWordsWithSpace } from 'diff';
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { VersionList, Versions, WatchView } from '../../bot/api/schemas.js';
import { useApp, useLoaded } from '../app-context.js';
import { Waiting } from '../controls.js';
import { moment } from '../format.js';

const [CONTEXT_LINES, PAGE_ROWS, DIFF_MS] = [2, 500, 2000];

type Row = [left: string | undefined, right: string | undefined];

function rowsOf(before: string, after: string): Row[] {
  const [old, now] = [before.split('\n'), after.split('\n')];
  const paired = (left: string[], right: string[]): Row[] =>
    Array.from({ length: Math.max(left.length, right.length) }, (_, at) => [left[at], right[at]]);
  const parts = diffArrays(old, now, { timeout: DIFF_MS });
  if (!parts) return paired(old, now);
  return parts.flatMap(({ value, added, removed }, at) => {
    if (removed) return paired(value, parts[at + 1]?.added ? (parts[at + 1]?.value ?? []) : []);
    if (added) return parts[at - 1]?.removed ? [] : paired([], value);
    return paired(value, value);
  });
}

function Line({ row: [left, right] }: { row: Row }): VNode {
  if (left === right)
    return (
      <tr>
        <td>{left}</td>
        <td>{right}</td>
      </tr>
    );
  const parts = (left && right && diffWordsWithSpace(left, right, { maxEditLength: 60 })) || [
    { value: left ?? '', removed: true, added: false },
    { value: right ?? '', removed: false, added: true },
  ];
  return (
    <tr>
      <td class={left && 'removed'}>
        {parts.map(
          ({ value, added, removed }) => !added && (removed ? value && <del>{value}</del> : value),
        )}
      </td>
      <td class={right && 'added'}>
        {parts.map(
          ({ value, added, removed }) => !removed && (added ? value && <ins>{value}</ins> : value),
        )}
      </td>
    </tr>
  );
}

interface Version {
  label: string;
  seq: number;
  side: keyof Versions;
}

function Table({ number, from, to }: { number: number; from: Version; to: Version }): VNode {
  const { words } = useApp();
  const left = useLoaded<Versions>(`watches/${number}/changes/${from.seq}/versions`);
  const right = useLoaded<Versions>(`watches/${number}/changes/${to.seq}/versions`);
  const [showsAll, setShowsAll] = useState(false);
  const [maxRows, setMaxRows] = useState(PAGE_ROWS);
  const [before, after] = [left.data?.[from.side], right.data?.[to.side]];
  const rows = useMemo(
    () => rowsOf(before ?? '', after ?? ''),
    [left.data && right.data && before, left.data && right.data && after],
  );
  if (before === undefined || after === undefined)
    return <Waiting error={left.error ?? right.error} />;
  if (before === after) return <p class="empty">{words.noDifference}</p>;
  const isShown = (at: number): boolean =>
    showsAll ||
    rows.slice(Math.max(0, at - CONTEXT_LINES), at + CONTEXT_LINES + 1).some(([a, b]) => a !== b);
  const shown = rows.flatMap((row, at) =>
    isShown(at) ? [row] : at === 0 || isShown(at - 1) ? [undefined] : [],
  );
  return (
    <>
      <table class="card versions">
        <thead>
          <tr>
            <th>{from.label}</th>
            <th>{to.label}</th>
          </tr>
        </thead>
        <tbody>
          {shown.slice(0, maxRows).map((row) =>
            row ? (
              <Line row={row} />
            ) : (
              <tr>
                <td colSpan={2} class="gap">
                  …
                </td>
              </tr>
            ),
          )}
        </tbody>
      </table>
      {shown.length > maxRows && (
        <button onClick={() => setMaxRows(maxRows + PAGE_ROWS)}>{words.showMore}</button>
      )}
      <label class="check">
        <input type="checkbox" checked={showsAll} onChange={() => setShowsAll(!showsAll)} />
        {words.sameLines}
      </label>
    </>
  );
}

/** It starts with the change `seq`, or else with the latest. */
export function Compare({ watch: { number }, seq }: { watch: WatchView; seq: number }): VNode {
  const { words } = useApp();
  const { data, error } = useLoaded<VersionList>(`watches/${number}/versions`);
  const [chosen, setChosen] = useState<{ from?: string; to?: string }>({});
  if (!data) return <Waiting error={error} />;
  const versions: Version[] = [
    ...data.changes.map((one) => ({ label: moment(one.at), seq: one.seq, side: 'after' as const })),
    ...data.changes
      .slice(-1)
      .map((one) => ({ label: words.firstVersion, seq: one.seq, side: 'before' as const })),
  ];
  const idOf = ({ seq: change, side }: Version): string => `${change} ${side}`;
  const start = Math.max(
    0,
    versions.findIndex((one) => one.seq === seq),
  );
  const from = versions.find((one) => idOf(one) === chosen.from) ?? versions[start + 1];
  const to = versions.find((one) => idOf(one) === chosen.to) ?? versions[start];
  if (!from || !to) return <p class="empty">{words.noVersions}</p>;
  return (
    <>
      <div class="columns">
        {(['from', 'to'] as const).map((end) => (
          <label>
            {words[end]}
            <select
              value={idOf({ from, to }[end])}
              onChange={(event) => setChosen({ ...chosen, [end]: event.currentTarget.value })}
            >
              {versions.map((one) => (
                <option value={idOf(one)}>{one.label}</option>
              ))}
            </select>
          </label>
        ))}
      </div>
      <Table key={idOf(from) + idOf(to)} number={number} from={from} to={to} />
    </>
  );
}
