import type { Search } from '../../common/domain/reading/element-signature.js';
import type { Marks } from '../../common/domain/reading/request.js';
import { MINUTE } from '../../common/domain/time/duration.js';
import type { Dependencies } from '../../common/infra/runtime/service.js';
import { routeNames } from '../../common/infra/settings/settings.js';
import { newChat, type Chat, type ServedChat } from '../../common/models/chat.js';
import {
  fieldsOf,
  isKept,
  lastManualCheck,
  undoableOf,
  type ManualCheck,
  type Undoable,
  type Watch,
} from '../../common/models/watch.js';
import { rerouteDeferred } from '../delivery/routing.js';
import { newWatch, type NewWatch } from './new-watch.js';

export const KEPT_MANUAL_CHECKS = 5;
/**
 * A manual check is published once its progress message is sent, or after this long if that never
 * happens.
 */
const PROGRESS_MESSAGE_MS = 2 * MINUTE;
/** The `announceAt` for changes that a user is waiting on. It sorts ahead of a large import. */
const AT_ONCE = 0;
const KEPT_UNDOS = 3;

export type WatchChange = Partial<Omit<Watch, 'id' | 'revision' | 'edit' | 'announceAt'>>;

/**
 * Writes chats and watches. Each write to a watch sets `announceAt`, so the config publisher picks
 * it up.
 */
export class Registry {
  constructor(
    private readonly deps: Pick<Dependencies, 'store' | 'clock' | 'settings'>,
    private readonly wakePublisher: () => void,
  ) {}

  async chat(chatId: number): Promise<ServedChat> {
    const chat = (await this.deps.store.chats.get(String(chatId))) ?? newChat(chatId);
    return routeNames(this.deps.settings).length > 0 ? { ...chat, hasRoutes: true } : chat;
  }

  async changeChat(chatId: number, change: (chat: Chat) => Partial<Chat>): Promise<Chat> {
    const saved = await this.deps.store.chats.modify(String(chatId), (stored) => {
      const chat = stored ?? newChat(chatId);
      return { ...chat, ...change(chat) };
    });
    return saved ?? newChat(chatId);
  }

  async isOnlyChat(chatId: number): Promise<boolean> {
    const some = await this.deps.store.chats.find({ where: {}, limit: 2 });
    return some.every(({ id }) => id === String(chatId));
  }

  async watchesOf(chatId: number): Promise<Watch[]> {
    return (await this.deps.store.watches.find({ where: { chatId }, orderBy: 'number' })).filter(
      isKept,
    );
  }

  /** May return a watch that is in the bin. */
  async watchNumbered(chatId: number, number: number): Promise<Watch | undefined> {
    // After /forget the numbers restart, while old watches with the same number may not be deleted
    // yet.
    const found = await this.deps.store.watches.find({ where: { chatId, number } });
    return found.find(({ status }) => status !== 'removed');
  }

  /** Adds watches without previews, as an import does. */
  async addAll(chatId: number, all: NewWatch[]): Promise<Watch[]> {
    const { store, clock, settings } = this.deps;
    const chat = await this.changeChat(chatId, ({ lastNumber }) => ({
      lastNumber: lastNumber + all.length,
    }));
    const usual = {
      chatId,
      intervalMs: settings.DEFAULT_INTERVAL,
      suspended: chat.status !== 'active',
    };
    const first = chat.lastNumber - all.length + 1;
    const watches = all.map((one, at) =>
      newWatch({ ...usual, ...one, number: first + at }, clock.now()),
    );
    await Promise.all(watches.map((watch) => store.watches.save(watch)));
    await this.forgetRouteOutages(watches);
    this.wakePublisher();
    return watches;
  }

  /**
   * Adds a watch and requests its preview. With `sought`, the preview waits until that text is
   * found.
   */
  async add(chatId: number, fields: NewWatch): Promise<Watch> {
    const manualChecks: ManualCheck[] = fields.sought
      ? []
      : [{ number: 1, reason: 'added', messageId: null }];
    const announceAt = this.deps.clock.now() + PROGRESS_MESSAGE_MS;
    const [watch] = await this.addAll(chatId, [{ ...fields, looks: manualChecks, announceAt }]);
    if (!watch) throw new Error('No watch was made');
    return watch;
  }

  /**
   * With `manualCheck`, also requests a check whose result is shown to the user. A new request or
   * selection discards the baseline, unless that check is `asked`.
   */
  change(watch: Watch, change: WatchChange, manualCheck?: ManualCheck['reason']): Promise<Watch> {
    const announceAt = manualCheck ? this.deps.clock.now() + PROGRESS_MESSAGE_MS : AT_ONCE;
    return this.write(watch, (current) => {
      const edited = { ...change, edit: current.edit + 1, announceAt };
      const isNewPage = (change.request ?? change.selection) && manualCheck !== 'asked';
      const revision = current.revision + (isNewPage ? 1 : 0);
      if (!manualCheck) return { ...edited, revision };
      const asked = { number: lastManualCheck(current) + 1, reason: manualCheck, messageId: null };
      return { ...edited, revision, looks: [...current.looks, asked].slice(-KEPT_MANUAL_CHECKS) };
    });
  }

  /** Keeps the old values under `undoId`. A repeated update finds them there, and changes nothing. */
  changeUndoably(
    watch: Watch,
    undoId: string,
    change: (current: Watch) => Undoable,
  ): Promise<Watch> {
    return this.write(watch, (current) => {
      if (current.undo.some(({ id }) => id === undoId)) return {};
      const next = change(current);
      const fields = fieldsOf(current, next);
      const values = Object.entries({ ...current, via: current.request.via ?? null });
      const before = undoableOf(Object.fromEntries(values.filter(([name]) => name in next)));
      // A new watch is announced only once its progress message is out.
      const isWaiting =
        current.looks.at(-1)?.messageId === null &&
        (current.announceAt ?? 0) > this.deps.clock.now();
      return {
        ...fields,
        revision: current.revision + (fields.request ? 1 : 0),
        ...(next.binnedUntil && { suspended: true }),
        undo: [...current.undo, { id: undoId, before }].slice(-KEPT_UNDOS),
        edit: current.edit + 1,
        announceAt: isWaiting ? current.announceAt : AT_ONCE,
      };
    });
  }

  /** Sets the time zone of the dates in a request, and keeps the baseline. */
  async changeZone(watch: Watch, zone: string): Promise<void> {
    await this.write(watch, ({ request, edit }) => ({
      request: { ...request, zone },
      edit: edit + 1,
    }));
  }

  /** Changes settings that affect only delivery, so no new check is needed. */
  async changeDelivery(
    watch: Watch,
    change: Partial<Pick<Watch, 'urgent' | 'snoozedUntil' | 'sendTo'>>,
  ): Promise<Watch> {
    const changed = await this.write(watch, () => change);
    await rerouteDeferred(this.deps, watch.chatId);
    return changed;
  }

  /** Stores what no other service needs, so it does not bring the announcement of a new watch forward. */
  async offerRules(watch: Watch, offered: Watch['offered']): Promise<void> {
    await this.write(watch, ({ announceAt }) => ({ offered, announceAt }));
  }

  async askForSearch(watch: Watch, search: Search, messageId: number | null): Promise<void> {
    await this.write(watch, (current) => ({
      search: { ...search, number: (current.search?.number ?? 0) + 1, messageId },
    }));
  }

  /**
   * Sets a new selector for the same part, and keeps the baseline. Does nothing if the watch was
   * edited since.
   */
  async repair(watch: Watch, selector: string, revision: number): Promise<void> {
    await this.write(watch, ({ selection, edit, ...current }) =>
      current.revision !== revision || selection.selector === selector
        ? {}
        : {
            selection: { ...selection, selector },
            formerSelector: selection.selector,
            edit: edit + 1,
          },
    );
  }

  async askForPicture(watch: Watch, isPictureOfAlert = false, marks?: Marks): Promise<void> {
    await this.write(watch, ({ pictures }) => ({
      pictures: pictures + 1,
      isPictureOfAlert,
      marks,
    }));
  }

  /** Records the progress message that the result of the latest manual check will replace. */
  async attachProgressMessage(
    watch: Watch,
    messageId: number | null,
    isQuiet?: true,
  ): Promise<void> {
    const number = lastManualCheck(watch);
    await this.write(watch, ({ looks: manualChecks }) => ({
      looks: manualChecks.map((manualCheck) =>
        manualCheck.number === number ? { ...manualCheck, messageId, isQuiet } : manualCheck,
      ),
    }));
  }

  /**
   * Updates the watches before the chat, so an interrupted run leaves the old status and is
   * repeated.
   */
  async setStatus(chatId: number, status: Chat['status']): Promise<void> {
    const suspended = status !== 'active';
    for (const watch of await this.watchesOf(chatId)) {
      if (watch.suspended !== suspended) await this.change(watch, { suspended });
    }
    await this.changeChat(chatId, () => ({ status, question: null }));
    await rerouteDeferred(this.deps, chatId);
  }

  /**
   * The bot was blocked or kicked, or the chat was deleted. A chat that sent /stop stays stopped.
   */
  async markGone(chatId: number): Promise<void> {
    const chat = await this.deps.store.chats.get(String(chatId));
    if (chat) await this.setStatus(chatId, chat.status === 'stopped' ? 'stopped' : 'gone');
  }

  /** Every change of a watch goes through here. */
  async write(watch: Watch, change: (current: Watch) => Partial<Watch>): Promise<Watch> {
    const saved = await this.deps.store.watches.modify(watch.id, (current) =>
      current && current.status !== 'removed'
        ? { ...current, announceAt: AT_ONCE, ...change(current) }
        : undefined,
    );
    if (saved?.request.via !== watch.request.via)
      await this.forgetRouteOutages(saved ? [saved] : []);
    this.wakePublisher();
    return saved ?? watch;
  }

  /** A chat that starts to use a route again must hear of an outage, even one that it was told of. */
  private async forgetRouteOutages(watches: Watch[]): Promise<void> {
    const routes = new Set(watches.flatMap(({ request }) => request.via ?? []));
    if (!watches[0] || routes.size === 0) return;
    await this.changeChat(watches[0].chatId, ({ routeNotices }) => ({
      routeNotices: routeNotices.filter(({ route, isDown }) => !isDown || !routes.has(route)),
    }));
  }
}
