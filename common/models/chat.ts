import { z } from 'zod';
import { model } from './model.js';

export const languageSchema = z.enum(['en', 'ru', 'es']);
export type Language = z.infer<typeof languageSchema>;

/** A command that is waiting for its argument. */
const questionSchema = z.object({
  command: z.string(),
  number: z.number().nullable(),
  /** Who was asked, when, and in which message. */
  userId: z.number().optional(),
  at: z.number().optional(),
  messageId: z.number().nullish(),
  /** What goes before the answer: the watches that it is for, or the wish that came before a link. */
  prefix: z.string().optional(),
});

/** Times of day are minutes since midnight. */
const quietSchema = z.object({ from: z.number(), to: z.number() }).nullable();

export const outletSchema = z.enum(['slack', 'discord', 'ntfy', 'apprise']);
export type Outlet = z.infer<typeof outletSchema>;

const webhookSchema = z.object({
  host: z.string(),
  /** The service whose format it takes. With none, it gets our signed JSON. */
  outlet: outletSchema.optional(),
  /** The URL and the signing secret, encrypted. */
  sealed: z.string(),
  /** Failed posts in a row, and whether the chat has been told of them. */
  failures: z.number(),
  isTold: z.boolean(),
});

/** Written by the bot. */
const chatSchema = z.object({
  /** Telegram's chat id. */
  id: z.string(),
  /** `stopped` by /stop; `gone` once Telegram says that the bot is blocked or removed. */
  status: z.enum(['active', 'stopped', 'gone']),
  /**
   * The last watch number given out. Numbers are not reused, so an old button cannot act on a new
   * watch.
   */
  lastNumber: z.number(),
  /** /forget restarts the numbers, so buttons under messages older than this one are refused. */
  firstMessageId: z.number().default(0),
  /** The watch that a command applies to when it names none. */
  currentNumber: z.number().nullable().default(null),
  question: questionSchema.nullable().default(null),
  /** The last outage of our own network that this chat was told of. */
  outage: z.object({ since: z.number(), over: z.boolean() }).nullable().default(null),
  /** What this chat was last told of each region or proxy. */
  routeNotices: z
    .array(z.object({ route: z.string(), isDown: z.boolean(), at: z.number() }))
    .default([]),
  /** `language` is chosen with /language. `usersLanguage` is the one that Telegram reports. */
  language: languageSchema.nullable().default(null),
  usersLanguage: languageSchema.nullable().default(null),
  zone: z.string().nullable().default(null),
  quiet: quietSchema.default(null),
  /** The quiet hours from before the last wish that set them, for its Undo button. */
  undo: z.object({ id: z.string(), quiet: quietSchema }).nullable().default(null),
  /** The numbers of the watches that the last few searches found, for the buttons that act on all of them. */
  selections: z.array(z.object({ id: z.string(), numbers: z.array(z.number()) })).default([]),
  /** The chat has been told that page text goes to the operator's language model. */
  isToldOfModel: z.boolean().default(false),
  digestAt: z.number().nullable().default(null),
  snoozedUntil: z.number().default(0),
  /** When one of its watches was last seen to be overdue. The chat has been told of that. */
  overdueAt: z.number().default(0),
  webhook: webhookSchema.nullable().default(null),
  /** The name of a group or a channel. */
  title: z.string().default(''),
  /** The admin to whom /sendto offers this group or channel as a destination. */
  keeperId: z.number().nullable().default(null),
  /** The group's id before it became a supergroup. Sealed headers may still name it. */
  formerId: z.number().nullable().default(null),
  /** Digests of the sealed headers that it had in format 2, by which its old exports are known. */
  oldHeaders: z.array(z.string()).default([]),
});
export type Chat = z.infer<typeof chatSchema>;
/** `hasRoutes` is not stored. It says that this bot has regions or proxies to offer. */
export type ServedChat = Chat & { hasRoutes?: boolean };
export const chats = model('chats', chatSchema, [['keeperId']]);

export const newChat = (chatId: number): Chat =>
  chatSchema.parse({ id: String(chatId), status: 'active', lastNumber: 0 });

/** Written by the bot: a user or a group that an admin has banned. /forget does not remove it. */
export const bans = model('bans', z.object({ id: z.string(), wasActive: z.boolean() }));

/** Written by the bot: which of several replicas is serving a chat just now. */
export const leases = model(
  'leases',
  z.object({ id: z.string(), holder: z.string(), until: z.number() }),
  [['until']],
);
