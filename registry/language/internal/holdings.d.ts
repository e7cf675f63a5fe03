// The imports and exports that a device holds.

/** Where a live object was last imported into, or exported from. */
declare function lastImport(object: AnyObject): SharingFacts;
declare function lastExport(object: AnyObject): SharingFacts;
interface SharingFacts {
  readonly command: string;
  readonly stack: Stack;
}

/** Who made what was last imported into a semaphore or fence. Kept only with `stall_seconds`. */
declare function exporterOf(object: AnyObject): string;

interface Events {
  LiveImports: LiveImports;
  ObjectsLeft: ObjectsLeft;
}

/** One place has more live imports than it had, and the process is using high descriptor numbers. */
interface LiveImports {
  readonly count: number;
  readonly madeBy: string;
  readonly stack: Stack;
  readonly openFileLimit: number;
  /** The whole process's descriptors. */
  readonly openCount: number;
  readonly percentOfLimit: number;
  /** Those of them that are of a kind that payloads travel as. */
  readonly percentShareable: number;
  readonly shareablePerImport: number;
  /** How many there are of each kind, in words. */
  readonly openKinds: string;
}

/** The device is destroyed with objects that one place imported or exported. */
interface ObjectsLeft {
  readonly count: number;
  readonly oldest: AnyObject;
  readonly areImports: boolean;
  readonly sharedBy: string;
  readonly stack: Stack;
}
