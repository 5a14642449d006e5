import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { WatchView } from '../bot/api/schemas.js';
import { errorText, useApp } from './app-context.js';
import { money } from './format.js';

/** Shows a loading text, or an error with a retry button. */
export function Waiting({
  error,
  text,
  onRetry,
}: {
  error?: unknown;
  text?: string;
  onRetry?: () => void;
}): VNode {
  const { words, act } = useApp();
  if (!error)
    return (
      <p class="empty" role="status">
        {text ?? words.loading}
      </p>
    );
  return (
    <p class="empty" role="alert">
      {errorText(error, words)}{' '}
      <button onClick={onRetry ?? (() => void act(() => Promise.resolve(undefined)))}>
        {words.retry}
      </button>
    </p>
  );
}

interface OneFieldProps {
  label: string;
  hint?: string;
  button: string;
  hasFocus?: boolean;
  /** The field is cleared if this gives true. */
  onSend: (text: string) => Promise<boolean>;
}

export function OneField({ label, hint, button, hasFocus, onSend }: OneFieldProps): VNode {
  const [text, setText] = useState('');
  const [isBusy, setBusy] = useState(false);
  async function submit(): Promise<void> {
    setBusy(true);
    if (await onSend(text.trim())) setText('');
    setBusy(false);
  }
  return (
    <form
      class="field-row"
      onSubmit={(event) => {
        event.preventDefault();
        if (!isBusy) void submit();
      }}
    >
      <input
        aria-label={label}
        placeholder={hint ?? label}
        value={text}
        required
        autocapitalize="off"
        ref={(input) => {
          if (hasFocus && !text) input?.focus();
        }}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <button class="primary">{button}</button>
    </form>
  );
}

/** A link from a watched page is followed only if it is a web address. */
export const OutsideLink = ({
  href,
  children,
}: {
  href?: string | null;
  children: ComponentChildren;
}): VNode =>
  href && /^https?:\/\//i.test(href) ? (
    <a href={href} target="_blank" rel="noreferrer">
      {children}
    </a>
  ) : (
    <>{children}</>
  );

export function Status({ watch: { health, isChecking, offer } }: { watch: WatchView }): VNode {
  const { words } = useApp();
  return (
    <>
      <span class={`health ${health}`}>{isChecking ? words.checking : words[health]}</span>
      {offer?.price != null && <b>{money(offer.price, offer.currency)}</b>}
      {offer?.inStock != null && <span>{offer.inStock ? words.inStock : words.soldOut}</span>}
    </>
  );
}
