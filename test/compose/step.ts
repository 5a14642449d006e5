const startedAt = Date.now();

export async function step(name: string, work: () => Promise<unknown>) {
  await work().catch((cause) => Promise.reject(new Error(`Failed: ${name}`, { cause })));
  console.log(`${Math.round((Date.now() - startedAt) / 1000)} s: ${name}`);
}
