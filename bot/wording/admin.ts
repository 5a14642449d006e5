import type { Incident } from '../../common/models/incident.js';
import { code, rich, type Rich } from '../render/rich.js';
import type { Locale } from './locale.js';

export function adminWords({ t, roughly }: Locale) {
  const NAMES: Record<Incident['id'], Rich> = {
    parked: t`Messages are parked`,
    lateness: t`Checks run late`,
    'broker-alarm': t`The broker has an alarm`,
    'no-crawler': t`No crawler is running`,
  };
  const advice = ({ id, value }: Incident): Rich =>
    ({
      parked: t`Count: ${value}. ${code('pagebell dead-letters')} shows why.`,
      lateness: t`They start ${roughly(value)} after their time. Add crawlers, or lengthen intervals.`,
      'broker-alarm': t`It is short of memory or disk, and all checks wait for it.`,
      'no-crawler': t`No page is checked until one starts.`,
    })[id];
  const idOf = (id: number): Rich => code(String(id));

  const admin = {
    incident: (one: Incident): Rich => rich`🚨 ${NAMES[one.id]}. ${advice(one)}`,
    over: ({ id }: Incident): Rich => t`✅ Resolved: ${NAMES[id]}.`,
    stored: (chats: number, watches: number, bans: number): Rich =>
      t`Chats: ${chats}. Watches: ${watches}. Bans: ${bans}.`,
    waiting: (due: number, pendingMs: number): Rich =>
      t`Checks due: ${due}. Oldest undelivered alert: ${pendingMs > 0 ? roughly(pendingMs) : '–'}.`,
    broker: (lanes: number, queued: number, parked: number): Rich =>
      t`Crawler lanes: ${lanes}. Queued messages: ${queued}. Parked: ${parked}.`,
    noBroker: t`The broker does not answer.`,
    askId: t`Send the numeric id of a user or a group.`,
    notAnAdmin: t`An admin cannot be banned.`,
    banned: (id: number, watches: number): Rich =>
      t`🚫 ${idOf(id)} is banned. Watches stopped: ${watches}.`,
    notBanned: (id: number): Rich => t`${idOf(id)} is not banned.`,
    unbanned: (id: number): Rich => t`${idOf(id)} is no longer banned.`,
    youAreBanned: t`This bot’s owner has blocked you. /forget still erases your data.`,
  };
  return { admin };
}
