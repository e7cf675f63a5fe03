// What `check_use` knows. With that setting off nothing is shared, and these events are not raised.

type AnyBarrier = VkBufferMemoryBarrier | VkBufferMemoryBarrier2 | VkImageMemoryBarrier | VkImageMemoryBarrier2;

/** The buffer or image that a barrier names. */
declare function barrierTarget(barrier: AnyBarrier): BarrierTargetFacts;
interface BarrierTargetFacts {
  /** Whether it is bound to memory that was imported from a descriptor, or can be exported as one. */
  readonly isShared: boolean;
  /** Known only if it is shared. */
  readonly isConcurrent: boolean;
}

/** Whether the physical device has a queue family of this index. */
declare function isQueueFamily(index: number): boolean;

declare function enablesSynchronization2(): boolean;

/** The 1 of Vulkan 1.1, as the program asked for it. */
declare function instanceMinorVersion(): number;

interface Events {
  SharedUse: SharedUse;
  SharedTimelineSignal: SharedTimelineSignal;
}

/** A submitted command uses a shared buffer or image. Raised only if one of the last three members is true. */
interface SharedUse {
  /** A transfer reads it, a render pass loads it, a barrier prepares it to be read, or one acquires it. */
  readonly action: "transfer" | "load" | "barrier" | "acquire";
  readonly resource: AnyObject;
  readonly memory: AnyObject;
  readonly commandBuffer: AnyObject;
  readonly command: string;
  readonly isImage: boolean;
  /** What a barrier leaves an image in. */
  readonly layout: VkImageLayout;
  readonly isImported: boolean;
  /** Whether the last thing that this device did with it was to release it to the external or foreign family. */
  readonly isReleased: boolean;
  /** It is read, and this device has neither acquired nor written it since its import or its release. */
  readonly needsAcquire: boolean;
  /** The acquire is from UNDEFINED into a layout that can only be read. */
  readonly discardsForReading: boolean;
  /** The dma-buf has a pending write fence, and no wait is known to come before the acquire. */
  readonly outrunsWriter: boolean;
}

/** A timeline that has been imported or exported is to be signaled. */
interface SharedTimelineSignal {
  readonly via: "submit" | "submit2" | "sparse" | "host";
  readonly semaphore: AnyObject;
  readonly value: number;
  /** As the driver gives it now. */
  readonly current: number;
  /** What the same batch first waits for it to reach, or 0. */
  readonly awaited: number;
  /** What an earlier batch on the same queue signals it to, or 0. */
  readonly queued: number;
}
