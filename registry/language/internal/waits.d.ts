// Submissions and host waits, on semaphores and fences that have been imported or exported.

interface Events {
  QueuedWait: QueuedWait;
  QueuedSignal: QueuedSignal;
  QueuedFence: QueuedFence;
  StalledWait: StalledWait;
}

/** Without its extension's suffix. */
type QueueCommand = "vkQueueSubmit" | "vkQueueSubmit2" | "vkQueueBindSparse" | "vkQueuePresentKHR";

/** A batch waits on a binary semaphore whose state is known. Not raised if a signal is plainly on its way. */
interface QueuedWait {
  readonly command: QueueCommand;
  readonly semaphore: AnyObject;
  readonly hasSignal: boolean;
  readonly dependsOnUnsubmittedSignal: boolean;
  readonly signalTakenBy: "nothing" | "a wait" | "a wait on an import" | "an export";
}

/** A batch signals one. Not raised if it is unsignaled. */
interface QueuedSignal {
  readonly command: QueueCommand;
  readonly semaphore: AnyObject;
  readonly hasSignal: boolean;
  readonly hasImportedPayload: boolean;
  /** Whether the batch is behind a timeline value that nothing submitted so far will signal. */
  readonly mayBeHeld: boolean;
}

/** A submission names a fence whose state is known. Not raised if it is fresh or has been reset. */
interface QueuedFence {
  readonly command: QueueCommand;
  readonly fence: AnyObject;
  /** Whether it is signaled or has a signal on its way. */
  readonly hasSignal: boolean;
  readonly hasImportedPayload: boolean;
  /** Whether that signal is an earlier submission's. */
  readonly hasOwnWork: boolean;
  readonly isProvenUnsignaled: boolean;
}

/** A host wait has lasted `stall_seconds`, and depends on a payload that nothing on this device will signal. */
interface StalledWait {
  readonly seconds: number;
  /** The semaphore or fence with that payload. If it was not imported, it was exported. */
  readonly blocker: AnyObject;
  readonly isImported: boolean;
  /** Else work that the call waits for waits on it. */
  readonly isAwaitedDirectly: boolean;
  /** Never for a binary semaphore, which the driver cannot be asked about. */
  readonly isProvenUnsignaled: boolean;
  readonly isTimeline: boolean;
  readonly wantedValue: number;
  /** Now, if it is proven unsignaled. */
  readonly value: number;
}
