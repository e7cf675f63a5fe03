/** The TypeScript program that rule files are checked in, and errors that point into it. */
import { posix } from "node:path";
import { type CompilerOptions, type Diagnostic, type Node, Project, type SourceFile, ts } from "ts-morph";
import { InputError } from "../base/errors.js";
import type { TextFile } from "../base/text-file.js";
import { normalizeText } from "../base/characters.js";

/** The text of the declaration files, by what they hold. */
export interface Language {
  readonly core: string;
  readonly facts: string;
  readonly internal: string;
}

export interface RuleFile extends TextFile {
  readonly isBuiltIn: boolean;
}

export type Provenance = keyof Language | "vulkan" | "standard" | "rules";

/** All of the standard library that rules have. What the real one adds has no form in C++. */
const standardLibrary = `
interface ReadonlyArray<T> {
  readonly length: number;
  readonly [index: number]: T;
  every(test: (element: T) => boolean): boolean;
  some(test: (element: T) => boolean): boolean;
  includes(element: T): boolean;
}
interface Array<T> extends ReadonlyArray<T> {}
interface Boolean {} interface Number {} interface String {} interface Object {} interface RegExp {}
interface Function {} interface CallableFunction {} interface NewableFunction {} interface IArguments {}
type NoInfer<T> = intrinsic;
interface Targets extends Events {}
`;

const compilerOptions: CompilerOptions = {
  strict: true,
  noLib: true,
  types: [],
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
};

export class RuleProgram {
  /** The targets that are neither commands nor structs. */
  readonly events: readonly string[];
  readonly #project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true, compilerOptions });
  readonly #declarations = new Map<SourceFile, Provenance>();
  readonly #ruleFiles = new Map<SourceFile, RuleFile>();

  constructor(language: Language, ruleFiles: readonly RuleFile[]) {
    for (const [name, text] of Object.entries({ ...language, standard: standardLibrary })) {
      this.declare(name as Provenance, text);
    }
    const interfaces = this.#project.getSourceFileOrThrow("/language/internal.d.ts").getInterfaces();
    this.events = interfaces
      .filter((each) => each.getName() === "Events")
      .flatMap((events) => events.getProperties().map((event) => event.getName()));
    for (const file of ruleFiles) {
      // A deep root keeps files apart whose paths start with "..", and lets them import one another.
      const root = `/${file.isBuiltIn ? "built-in" : "team"}${"/_".repeat(32)}`;
      const path = posix.join(root, `${file.path.replace(/(\.d)?\.[cm]?ts$/i, "")}.ts`);
      // As a module, each file keeps its helpers to itself, so one of ours can never collide with a team's.
      const text = `${normalizeText(file.text).trimEnd()}\nexport {};`;
      this.#ruleFiles.set(this.#project.createSourceFile(path, text, { overwrite: true }), file);
    }
  }

  declare(provenance: Provenance, text: string): void {
    this.#declarations.set(this.#project.createSourceFile(`/language/${provenance}.d.ts`, text), provenance);
  }

  get ruleFiles(): SourceFile[] {
    return [...this.#ruleFiles.keys()];
  }

  provenanceOf(node: Node): Provenance {
    return this.#declarations.get(node.getSourceFile()) ?? "rules";
  }

  isBuiltIn(node: Node): boolean {
    return this.#ruleFiles.get(node.getSourceFile())?.isBuiltIn ?? true;
  }

  /** `registry/rules/fence.ts:12` */
  locate(node: Node): string {
    return this.#locate(node.getSourceFile(), node.getStart());
  }

  fail(node: Node, reason: string): never {
    throw new InputError(`${this.locate(node)}: ${reason}`);
  }

  checkSyntax(): void {
    const program = this.#project.getProgram();
    for (const file of this.ruleFiles) this.#throwFirst(file, program.getSyntacticDiagnostics(file));
  }

  checkTypes(): void {
    const program = this.#project.getProgram();
    for (const file of this.ruleFiles) this.#throwFirst(file, program.getSemanticDiagnostics(file));
  }

  /** Removes statements, and keeps every other one on its line. Nodes of the file are void afterwards. */
  blank(file: SourceFile, statements: readonly Node[]): void {
    if (statements.length === 0) return;
    const changes = statements.map((statement) => ({
      span: { start: statement.getStart(), length: statement.getWidth() },
      newText: statement.getText().replace(/[^\n]/g, ""),
    }));
    file.applyTextChanges(changes);
  }

  #locate(file: SourceFile, position: number): string {
    const path = this.#ruleFiles.get(file)?.path ?? file.getBaseName();
    return `${path}:${file.compilerNode.getLineAndCharacterOfPosition(position).line + 1}`;
  }

  #throwFirst(file: SourceFile, [first]: readonly Diagnostic[]): void {
    if (!first) return;
    const reason = ts.flattenDiagnosticMessageText(first.compilerObject.messageText, "\n").replace(/\n\s*/g, " ");
    throw new InputError(`${this.#locate(file, first.getStart() ?? 0)}: ${reason}`);
  }
}
