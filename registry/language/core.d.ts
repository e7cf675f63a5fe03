// The rule language. docs/writing-rules.md explains it; the generator lowers it to C++.

type Enum<Name extends string> = number & { readonly __enum: Name };
type Flags<Bits extends string> = number & { readonly __flags: Bits };
type Bit<Bits extends string> = Flags<Bits> & Enum<Bits>;
interface Handle<Name extends string> {
  readonly __handle: Name;
}
interface Chain<Struct extends keyof Structs> {
  readonly __chain: Struct;
}

declare const VK_NULL_HANDLE: Handle<never>;

/** One id, or every id that the rule has had. Each target takes the first that the registry has for it. */
type Ids = string | readonly string[];

interface WrittenAgainst {
  /** `"version:fingerprint"` for each wording of the requirement that this was written against. */
  readonly wordings?: readonly string[];
}

interface Rule<On extends keyof Targets, Element> extends WrittenAgainst {
  /** The command or struct to check. A command's parameters are the members of the subject. */
  readonly on: On | readonly On[];
  /** Check when the driver has returned, and `result()` is known. For commands only. */
  readonly after?: true;
  /** Check each element of a list. It is the second argument of the functions below. */
  readonly each?: (subject: Targets[On]) => readonly Element[];
  /** When the rule applies. */
  readonly when?: (subject: Targets[On], element: Element) => boolean;
  /** What must then hold. */
  readonly require: (subject: Targets[On], element: Element) => boolean;
  /**
   * What a finding rests on, if it is not proven: it ends the sentence "This assumes that", and makes the finding a
   * warning. An empty text means that it is proven.
   */
  readonly assumes?: (subject: Targets[On], element: Element) => string;
  /** The field to blame, if the VUID does not name it. */
  readonly at?: (subject: Targets[On], element: Element) => unknown;
  /** What was found. Values print by their type. */
  readonly found: (subject: Targets[On], element: Element) => string;
  readonly fix: string;
  /** The requirement in words, for an id that is no VUID. */
  readonly text?: string;
  /** For an id that is no VUID. The default is `"error"`. */
  readonly severity?: "error" | "warning";
  /** What of the requirement is left unchecked, and why. */
  readonly partial?: string;
}

/** Reports `ids` where `when` holds and `require` does not. Stays silent if either reads a fact that is unknown. */
declare function rule<On extends keyof Targets, Element = never>(ids: Ids, definition: Rule<On, Element>): void;

/** States that whatever breaks a requirement is reported under other ids. */
declare function coveredBy(
  ids: Ids,
  by: WrittenAgainst & { readonly by: readonly string[]; readonly note: string },
): void;

/** Whether every one of `wanted` is set. */
declare function has<Bits extends string>(flags: Flags<Bits>, wanted: Flags<NoInfer<Bits>>): boolean;

/** Whether any bit is set in both. */
declare function overlaps<Bits extends string>(flags: Flags<Bits>, other: Flags<NoInfer<Bits>>): boolean;

/** The bits that are set, one by one. */
declare function bits<Bits extends string>(flags: Flags<Bits>): readonly Bit<Bits>[];

/** How many elements pass the test. */
declare function count<Element>(list: readonly Element[], test: (element: Element) => boolean): number;

/** Whether a value can be worked out. This is the one way to look at an unknown fact and still report. */
declare function known(value: unknown): boolean;

/** Whether the struct stands in the owner's pNext chain. */
declare function chains<Allowed extends keyof Structs>(
  owner: { readonly pNext: Chain<Allowed> },
  struct: NoInfer<Allowed>,
): boolean;

/** The first such struct in the owner's pNext chain, or one full of zeros. */
declare function chained<Allowed extends keyof Structs, Name extends Allowed>(
  owner: { readonly pNext: Chain<Allowed> },
  struct: Name,
): Structs[Name];

/** Every such struct in the owner's pNext chain. */
declare function allChained<Allowed extends keyof Structs, Name extends Allowed>(
  owner: { readonly pNext: Chain<Allowed> },
  struct: Name,
): readonly Structs[Name][];
