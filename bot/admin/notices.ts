import { SECOND } from '../../common/domain/time/duration.js';
import type { Incident } from '../../common/models/incident.js';
import type { BotParts } from '../updates/context.js';
import { wordsFor } from '../wording/index.js';

const POLL_MS = 5 * SECOND;

async function tell(
  { store, sender, registry, leases }: BotParts,
  chatId: number,
  incident: Incident,
): Promise<void> {
  const [id, isOver] = [`${incident.id} ${chatId}`, incident.severity === 'info'];
  async function isNews(): Promise<boolean> {
    const told = await store.notices.get(id);
    return told?.since === incident.since ? isOver && !told.isOver : !isOver;
  }
  if (!(await isNews())) return;
  await leases.hold(`notice ${id}`, async () => {
    if (!(await isNews())) return;
    const { admin } = wordsFor(await registry.chat(chatId));
    const sent = await sender.send(
      { chatId, priority: 'reply' },
      { text: isOver ? admin.over(incident) : admin.incident(incident) },
    );
    // An admin who has never written to the bot cannot be written to, and is not tried for ever.
    if (sent.ok || sent.apiError.kind === 'gone')
      await store.notices.modify(id, () => ({ id, since: incident.since, isOver }));
  });
}

/** Tells each admin once of a critical incident, and once of its end. Resolves to how long to rest. */
export async function tellAdmins(parts: BotParts): Promise<number> {
  const { store, settings } = parts;
  const incidents =
    settings.ADMIN_USERS.length > 0 ? await store.incidents.find({ where: {} }) : [];
  for (const incident of incidents.filter(({ severity }) => severity !== 'warning')) {
    for (const chatId of settings.ADMIN_USERS) await tell(parts, chatId, incident);
  }
  return POLL_MS;
}
