// Facts and events for vkfd's own rules. They are no part of the public rule language, and may change.

/** Prints as a call stack, one frame a line. */
interface Stack {
  readonly __printable: "stack";
}

/** Prints as a handle of any type. */
interface AnyObject {
  readonly __printable: "object";
}

/** Whether the `check_driver` setting is on. */
declare function checksDriver(): boolean;

/** A number that the program gave away in a successful import, and that the layer has kept reserved since. */
declare function givenAway(fd: number): GivenAwayFacts;
interface GivenAwayFacts {
  readonly isReserved: boolean;
  readonly importCall: string;
  readonly importStack: Stack;
}

declare function currentStack(): Stack;

/** Whether the driver closed the descriptor that this call handed to it. */
declare function driverClosedDescriptor(): boolean;

/** Whether the descriptor was open, on the same file, before this call. */
declare function wasOpenBeforeCall(fd: number): boolean;

/** What happens apart from one call's arguments. layer-cpp/facts/events.h has a struct of the same name for each. */
interface Events {
  ConcurrentUse: ConcurrentUse;
  DescriptorUse: DescriptorUse;
  OpenDescriptors: OpenDescriptors;
  ImporterDestroyed: ImporterDestroyed;
}

/** This call and one in another thread name the same object. */
interface ConcurrentUse {
  readonly object: AnyObject;
  readonly otherCall: string;
  /** Whether vk.xml marks the object `externsync` in a struct in scope, for each call. */
  readonly isExclusive: boolean;
  readonly otherIsExclusive: boolean;
}

/** The program passes a descriptor to libc. Raised only for those that an import took. */
interface DescriptorUse {
  readonly fd: number;
  readonly action: "closed" | "duplicated" | "sent";
  readonly stack: Stack;
  readonly importCall: string;
  readonly importStack: Stack;
}

/** Descriptors from one place that the program has not released. Raised as they pile up, and at exit. */
interface OpenDescriptors {
  readonly count: number;
  /** A few of their numbers. */
  readonly examples: readonly number[];
  readonly madeBy: string;
  readonly stack: Stack;
  readonly fromFailedImport: boolean;
  readonly atExit: boolean;
  readonly openFileLimit: number;
  /** Whether a loaded library, such as OpenGL or CUDA, may have taken them over and kept them open. */
  readonly mayHaveOtherOwner: boolean;
}

/** An object that imported a descriptor is gone. */
interface ImporterDestroyed {
  readonly object: AnyObject;
  readonly fd: number;
  readonly isStillOpen: boolean;
}
