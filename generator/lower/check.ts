/** What implicit and explicit rules both become: C++ expressions over `call`, `at` and `subject`. */
import type { Requirement } from "../model/registry.js";
import { linkTo, sentenceOf } from "../model/wording.js";

export interface Message {
  readonly id: string;
  readonly severity: "error" | "warning";
  /** The requirement, in words. */
  readonly text: string;
  /** Empty for an id that is not the specification's. */
  readonly url: string;
}

export interface Check {
  readonly message: Message;
  /** The command, struct or event that it is on. */
  readonly target: string;
  /**
   * Implicit checks come first. If one of the `gate` or `extension` stage fails, the subject is not fit for explicit
   * ones. The `extension` stage finds a use of the scope without its extension, so it is for every device.
   */
  readonly stage: "gate" | "extension" | "implicit" | "explicit" | "after";
  /** What the rule calls `subject`, if it uses it. */
  readonly subjectName?: string | undefined;
  /** A lambda that gives a list to check by `index`, and what the rule calls an element, if it uses it. */
  readonly each?: { readonly list: string; readonly name: string | undefined } | undefined;
  /** The rule's functions that have bindings, which the expressions below call. */
  readonly lambdas: readonly { readonly name: string; readonly cpp: string }[];
  /** True if the rule is broken. */
  readonly broken: string;
  /** Text that, unless it is empty, makes the finding a warning. */
  readonly assumption?: string | undefined;
  readonly field: string;
  readonly found: string;
  readonly fix: string;
  /** What of the requirement it leaves unchecked. */
  readonly gap?: string | undefined;
  /** The rule as its author wrote it, or what it was derived from. */
  readonly source: {
    readonly ids: readonly string[];
    readonly place: string;
    /** Without the folders, which differ from one machine to the next. */
    readonly shortPlace: string;
    readonly summary: string;
  };
}

/** A requirement that has no check of its own because other ids report its faults. */
export interface Cover {
  readonly vuid: string;
  readonly by: readonly string[];
  readonly note: string;
}

export function messageFor(requirement: Requirement): Message {
  return { id: requirement.vuid, severity: "error", text: sentenceOf(requirement), url: linkTo(requirement) };
}
