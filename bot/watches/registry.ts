import { randomUUID } from 'node:crypto';
import type { Search } from '../../common/check/landmark.js';
import { NO_FILTERS } from '../../common/noise/rule.js';
import type { Chat } from '../../common/models/chat.js';
import { lastLook, type Look, type Watch } from '../../common/models/watch.js';
import type { Dependencies } from '../../common/runtime/service.js';
import { MINUTE } from '../../common/time/duration.js';

export const KEPT_LOOKS = 5;
/** A look is announced once its message is out, or after this long if that never happens. */
const LOOK_MESSAGE_MS = 2 * MINUTE;

export type WatchChange = Partial<
  Pick<
    Watch,
    | 'name'
    | 'request'
    | 'selection'
    | 'intervalMs'
    | 'status'
    | 'suspended'
    | 'withPictures'
    | 'sought'
    | 'filters'
    | 'when'
  >
>;

const newChat = (id: string): Chat => ({
  id,
  status: 'active',
  lastNumber: 0,
  currentNumber: null,
  question: null,
  outage: null,
});

/** Every write to chats and watches. Each change of a watch is left for the announcer to send. */
export class Registry {
  constructor(
    private readonly deps: Pick<Dependencies, 'store' | 'clock' | 'settings'>,
    private readonly announce: () => void,
  ) {}

  async chat(chatId: number): Promise<Chat> {
    return (await this.deps.store.chats.get(String(chatId))) ?? newChat(String(chatId));
  }

  async changeChat(chatId: number, change: (chat: Chat) => Partial<Chat>): Promise<Chat> {
    const id = String(chatId);
    const saved = await this.deps.store.chats.modify(id, (stored) => {
      const chat = stored ?? newChat(id);
      return { ...chat, ...change(chat) };
    });
    return saved ?? newChat(id);
  }

  async watchesOf(chatId: number): Promise<Watch[]> {
    const all = await this.deps.store.watches.find({ where: { chatId }, orderBy: 'number' });
    return all.filter(({ status }) => status !== 'removed');
  }

  async add(
    chatId: number,
    subject: Pick<Watch, 'request' | 'selection' | 'sought'>,
  ): Promise<Watch> {
    const { store, clock, settings } = this.deps;
    const { lastNumber: number } = await this.changeChat(chatId, ({ lastNumber }) => {
      return { lastNumber: lastNumber + 1, currentNumber: lastNumber + 1 };
    });
    const now = clock.now();
    const watch: Watch = {
      id: randomUUID(),
      chatId,
      number,
      name: null,
      ...subject,
      intervalMs: settings.DEFAULT_INTERVAL,
      status: 'active',
      suspended: false,
      revision: 1,
      edit: 1,
      // One that comes with a text to find is first shown when that has been found.
      looks: subject.sought === null ? [{ number: 1, reason: 'added', messageId: null }] : [],
      search: null,
      formerSelector: null,
      filters: NO_FILTERS,
      when: [],
      pictures: 0,
      withPictures: false,
      announceAt: now + LOOK_MESSAGE_MS,
      createdAt: now,
    };
    await store.watches.save(watch);
    return watch;
  }

  /** With a `look`, the user is to be shown what the watch sees afterwards. */
  async change(watch: Watch, change: WatchChange, look?: Look['reason']): Promise<Watch> {
    return this.write(watch, look ? LOOK_MESSAGE_MS : 0, (current) => {
      const next = { ...current, ...change, edit: current.edit + 1 };
      if (change.request ?? change.selection) next.revision++;
      if (!look) return next;
      const asked = { number: lastLook(current) + 1, reason: look, messageId: null };
      return { ...next, looks: [...current.looks, asked].slice(-KEPT_LOOKS) };
    });
  }

  async askForSearch(watch: Watch, search: Search, messageId: number | null): Promise<void> {
    await this.write(watch, 0, (current) => {
      return {
        ...current,
        search: { ...search, number: (current.search?.number ?? 0) + 1, messageId },
      };
    });
  }

  /** The same part under another selector, so the baseline stays. Not if the watch was edited since. */
  async repair(watch: Watch, selector: string, revision: number): Promise<void> {
    await this.write(watch, 0, (current) => {
      const { selection, edit } = current;
      if (current.revision !== revision || selection.selector === selector) return current;
      return {
        ...current,
        selection: { ...selection, selector },
        formerSelector: selection.selector,
        edit: edit + 1,
      };
    });
  }

  async askForPicture(watch: Watch): Promise<void> {
    await this.write(watch, 0, (current) => ({ ...current, pictures: current.pictures + 1 }));
  }

  /** Names the message that the answer to the watch's last look is to replace. */
  async attachLook(watch: Watch, messageId: number | null): Promise<void> {
    const number = lastLook(watch);
    await this.write(watch, 0, (current) => ({
      ...current,
      looks: current.looks.map((look) => (look.number === number ? { ...look, messageId } : look)),
    }));
  }

  /** The watches go first, so that a run that was cut short is noticed and done again. */
  async setStatus(chatId: number, status: Chat['status']): Promise<void> {
    const suspended = status !== 'active';
    for (const watch of await this.watchesOf(chatId)) {
      if (watch.suspended !== suspended) await this.change(watch, { suspended });
    }
    await this.changeChat(chatId, () => ({ status, question: null }));
  }

  /** Blocked, kicked or deleted. A chat that had said /stop stays stopped when it returns. */
  async markGone(chatId: number): Promise<void> {
    const { status } = await this.chat(chatId);
    await this.setStatus(chatId, status === 'stopped' ? status : 'gone');
  }

  /** A group became a supergroup, which has another id. Safe to repeat. */
  async moveChat(fromId: number, toId: number): Promise<void> {
    const moving = await this.watchesOf(fromId);
    if (moving.length === 0) return;
    const from = await this.chat(fromId);
    const taken = new Set((await this.watchesOf(toId)).map(({ number }) => number));
    const to = await this.changeChat(toId, (chat) => ({
      status: from.status === 'stopped' ? 'stopped' : chat.status,
      lastNumber: Math.max(chat.lastNumber, from.lastNumber) + (taken.size > 0 ? moving.length : 0),
      currentNumber: chat.currentNumber ?? from.currentNumber,
    }));

    let spare = to.lastNumber - moving.length;
    for (const watch of moving) {
      const number = taken.has(watch.number) ? ++spare : watch.number;
      await this.write(watch, 0, (current) => {
        if (current.chatId !== fromId) return current;
        // Message ids of the old group mean nothing in the new one.
        const looks = current.looks.map((look) => ({ ...look, messageId: null }));
        const suspended = to.status !== 'active';
        return { ...current, chatId: toId, number, looks, suspended, edit: current.edit + 1 };
      });
    }
  }

  private async write(
    watch: Watch,
    delayMs: number,
    change: (now: Watch) => Watch,
  ): Promise<Watch> {
    const { store, clock } = this.deps;
    const saved = await store.watches.modify(
      watch.id,
      (current) => current && { ...change(current), announceAt: clock.now() + delayMs },
    );
    this.announce();
    return saved ?? watch;
  }
}
