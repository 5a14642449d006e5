/** A zone is an IANA name, or a fixed offset such as `UTC+05:30`. */
export const UTC = 'UTC';

/** Minutes east of Greenwich, if the zone is a fixed offset. */
export function fixedOffsetOf(zone: string): number | undefined {
  const [, sign, hours, minutes] = /^UTC([+-])(0\d|1[0-4]):([0-5]\d)$/.exec(zone) ?? [];
  return sign ? (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) : undefined;
}

/** The zone as Node spells it, or undefined if it is unknown. */
export function knownZone(name: string): string | undefined {
  if (fixedOffsetOf(name) !== undefined) return name;
  try {
    const { timeZone } = new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions();
    return /^[a-z]/i.test(timeZone) ? timeZone : undefined;
  } catch {
    return undefined;
  }
}

export function formatIn(
  zone: string,
  locale: string,
  at: number,
  parts: Intl.DateTimeFormatOptions,
): string {
  // `Intl` takes a fixed offset as `+05:30`.
  const timeZone = fixedOffsetOf(zone) === undefined ? zone : zone.slice(UTC.length);
  return new Date(at).toLocaleString(locale, { ...parts, timeZone });
}
