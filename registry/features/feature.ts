/** How a feature of the runtime tells the generator what it needs. */

/** A device pays for a hook only if it follows the hook's topic; see `topics` in ../runtime.ts. */
export type Topic = "scope" | "sync" | "use" | "trace";

/** The steps of one command that a feature takes part in, in the order that they run. */
export interface Hooks {
  readonly topic: Topic;
  /** With the checks. It changes nothing, and what it finds can still keep the call from the driver. */
  readonly review?: true;
  readonly before?: true;
  /** The parameter that holds a descriptor for the driver to take, which the runtime may swap for a duplicate. */
  readonly handsOver?: string;
  /** The hook calls the driver itself, perhaps more than once. One feature at most, on a command with a VkResult. */
  readonly callsDown?: true;
  readonly after?: true;
}

/**
 * The generator declares each hook in the C++ namespace `hooks::<name>`, and layer-cpp/hooks/ defines it, so the layer
 * does not link while the two disagree.
 */
export interface Feature {
  readonly name: string;
  readonly hooks: Readonly<Record<string, Hooks>>;
  /** Whether it has a hook of this name, for every device. */
  readonly deviceBegins?: true;
  readonly deviceEnds?: true;
  /** Commands that it calls for itself. */
  readonly calls?: readonly string[];
  /** Enums whose names it prints. */
  readonly prints?: readonly string[];
}

// Shorthands, for tables of hooks.
export const scope = { topic: "scope" } as const;
export const sync = { topic: "sync" } as const;
export const review = true;
export const before = true;
export const callsDown = true;
export const after = true;
