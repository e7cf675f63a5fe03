/** What a version or extension that is newer than the layer's registry can do behind the layer's back. */
export const effects = {
  syncState: "It can signal, wait on or reset a semaphore or fence.",
  memoryHandles: "It can make device memory, buffers or images.",
  syncHandles: "It can make semaphores or fences.",
  newValues: "It can make a bit, an enumerator or a chained struct valid where the implicit checks look.",
} as const;

export type Effect = keyof typeof effects;

/** Names of versions and extensions, apart by white space. One that has several effects stands under each. */
export type NewerApi = Readonly<Record<Effect | "harmless", string>>;
