// Who owns each descriptor.

/** A number that the program gave away in a successful import, and that the layer has kept reserved since. */
declare function givenAway(fd: number): GivenAwayFacts;
interface GivenAwayFacts {
  readonly isReserved: boolean;
  readonly importCall: string;
  readonly importStack: Stack;
}

/** Whether the driver closed the descriptor that this call handed to it. */
declare function driverClosedDescriptor(): boolean;

/** Whether what this call exported was open, on the same file, before it. */
declare function exportWasOpenBefore(): boolean;

interface Events {
  DescriptorUse: DescriptorUse;
  SecondClose: SecondClose;
  OpenDescriptors: OpenDescriptors;
  ImporterDestroyed: ImporterDestroyed;
}

/** The program passes a descriptor to libc. Raised only for those that an import took. */
interface DescriptorUse {
  readonly fd: number;
  readonly action: "closed" | "duplicated" | "sent";
  readonly stack: Stack;
  readonly importCall: string;
  readonly importStack: Stack;
  /** Whether it is part of what looks like a loop that closes every number. */
  readonly isInSweep: boolean;
}

/** The number of an export is closed while it is free after an earlier close, and not in such a loop. */
interface SecondClose {
  readonly fd: number;
  readonly exportCall: string;
  readonly exportStack: Stack;
  readonly firstStack: Stack;
  readonly stack: Stack;
}

/** Descriptors from one place that the program has not released. Raised as they pile up, and at exit. */
interface OpenDescriptors {
  readonly count: number;
  /** A few of their numbers. */
  readonly examples: readonly number[];
  readonly madeBy: string;
  readonly stack: Stack;
  readonly fromFailedImport: boolean;
  /** Nothing shows that they are handles at all, and not other files whose numbers were passed by mistake. */
  readonly mayBeStrayNumbers: boolean;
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
