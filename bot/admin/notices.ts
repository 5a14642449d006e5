import { SECOND } from '../../common/domain/time/duration.js';
import type { Incident } from '../../common/models/incident.js';
import type { BotParts } from '../updates/context.js';
import { wordsFor } from '../wording/index.js';

const POLL_MS = 5 * SECOND;

async function notifyAdmin(
  { store, sender, registry, leases }: BotParts,
  chatId: number,
  incident: Incident,
): Promise<void> {
  const [id, isOver] = [`${incident.id} ${chatId}`, incident.severity === 'info'];
  async function needsNotice(): Promise<boolean> {
    const notice = await store.notices.get(id);
    return notice?.since === incident.since ? isOver && !notice.isOver : !isOver;
  }
  if (!(await needsNotice())) return;
  await leases.hold(`notice ${id}`, async () => {
    if (!(await needsNotice())) return;
    const { admin } = wordsFor(await registry.chat(chatId));
    const sent = await sender.send(
      { chatId, priority: 'reply' },
      { text: isOver ? admin.over(incident) : admin.incident(incident) },
    );
    // Telegram reports "gone" for an admin who has never written to the bot. Retrying would not
    // help.
    if (sent.ok || sent.apiError.kind === 'gone')
      await store.notices.modify(id, () => ({ id, since: incident.since, isOver }));
  });
}

/**
 * Notifies each admin once when a critical incident starts and once when it ends. Resolves to the
 * delay before the next run.
 */
export async function notifyAdmins(parts: BotParts): Promise<number> {
  const { store, settings } = parts;
  const incidents =
    settings.ADMIN_USERS.length > 0 ? await store.incidents.find({ where: {} }) : [];
  for (const incident of incidents.filter(({ severity }) => severity !== 'warning')) {
    for (const chatId of settings.ADMIN_USERS) await notifyAdmin(parts, chatId, incident);
  }
  return POLL_MS;
}
