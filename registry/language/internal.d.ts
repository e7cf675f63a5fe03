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

declare function currentStack(): Stack;

/** What happens apart from one call's arguments. The C++ namespace `events` has a struct of the same name for each. */
interface Events {
  ConcurrentUse: ConcurrentUse;
}

/** This call and one in another thread name the same object. */
interface ConcurrentUse {
  readonly object: AnyObject;
  readonly otherCall: string;
  /** Whether vk.xml marks the object `externsync` in a struct in scope, for each call. */
  readonly isExclusive: boolean;
  readonly otherIsExclusive: boolean;
}
