/** The same numbers for the same seed, from 0 up to 1. */
export function seeded(seed: number) {
  let state = ((Math.abs(Math.trunc(seed)) * 7919) % 2_147_483_646) + 1;
  const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  return Object.assign(random, {
    pick: <T>(items: readonly T[]) => items[Math.floor(random() * items.length)]!,
  });
}
export type Random = ReturnType<typeof seeded>;
