/** The C++ names of a rule's parameters and bindings: its author's own, wherever C++ allows. */
import type { Node } from "ts-morph";

const keywords = `alignas alignof and asm auto bitand bitor bool char compl concept consteval constexpr constinit
  decltype double explicit extern float friend goto inline int long mutable namespace noexcept not operator or private
  protected public register requires short signed sizeof static struct template typedef typeid typename typeof union
  unsigned using virtual volatile xor`;
const macros = `alloca assert errno i386 linux major makedev minor offsetof setjmp sigmask sigsetjmp stderr stdin stdout
  strdupa strndupa timeradd timerclear timercmp timerisset timersub unix`;
const usedByChecks = `allChained allOf anyOf assumes at bits call chained chains contains count eachOf elements enumName eval exact
  flagNames found has index isBroken object objects overlaps remainderOf require subject usable when`;
const reserved = new Set([keywords, macros, usedByChecks].flatMap((words) => words.split(/\s+/)));

/** A name that could be a keyword or a macro gets a suffix. Nearly all macros have a capital first, or an underscore. */
export function cppName(name: string): string {
  const isSafe = /^[a-z][a-zA-Z\d]*$/.test(name) && !/^(hto[bl]e\d+|[bl]e\d+toh)$/.test(name) && !reserved.has(name);
  return isSafe ? name : `${name.replace(/\W/g, (other) => `u${other.charCodeAt(0)}`)}_`;
}

export interface Local {
  readonly name: string;
  /** A binding is a lambda that each use calls, so that a fact is read only where the rule reaches it. */
  readonly isLazy: boolean;
  isUsed: boolean;
}

export class Scope {
  readonly #locals = new Map<Node, Local>();

  constructor(private readonly outer?: Scope) {}

  /** Several declarations can stand for one value, as the first parameters of a rule's functions do. */
  declare(wish: string, declarations: readonly Node[], isLazy = false): Local {
    let name = cppName(wish);
    for (let suffix = 2; this.#has(name); suffix++) name = `${cppName(wish)}${suffix}`;
    const local = { name, isLazy, isUsed: false };
    for (const declaration of declarations) this.#locals.set(declaration, local);
    return local;
  }

  use(declaration: Node): Local | undefined {
    const local = this.#locals.get(declaration) ?? this.outer?.use(declaration);
    if (local) local.isUsed = true;
    return local;
  }

  #has(name: string): boolean {
    const isOwn = [...this.#locals.values()].some((local) => local.name === name);
    return isOwn || (this.outer !== undefined && this.outer.#has(name));
  }
}
