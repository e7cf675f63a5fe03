/**
 * A writer that is killed leaves half a line, and the next writer's line runs on from it. On some file systems, such as
 * 9p, other processes' lines even land in the middle of one write. This gets back each line of which all parts are there.
 */

const lineStart = '{"version":';
const beforeLineStart = /(?=\{"version":)/;

interface Part {
  readonly text: string;
  /** Of the line in the file where it began. */
  readonly number: number;
}

export class TornLines<T> {
  #unfinished: Part | undefined;
  #hasSeenAny = false;

  constructor(
    /** Gives the value of a whole line, or none. */
    private readonly parse: (text: string) => readonly T[],
    private readonly onLost: (number: number) => void,
  ) {}

  /** Whether it may be the rest of a line, even of one that is lost. */
  mayContinue(text: string): boolean {
    return this.#hasSeenAny && !text.startsWith(lineStart);
  }

  /** Takes a line that cannot be read as it is. */
  mend(text: string, number: number): T[] {
    this.#hasSeenAny = true;
    return text.split(beforeLineStart).flatMap((piece) => {
      const start = this.mayContinue(piece) ? this.#unfinished : undefined;
      const values = this.parse((start?.text ?? "") + piece);
      if (values.length > 0) {
        if (start) this.#unfinished = undefined;
      } else if (start && !lineStart.startsWith(piece)) {
        this.#unfinished = { ...start, text: start.text + piece };
      } else {
        this.giveUp();
        this.#unfinished = { text: piece, number };
      }
      return values;
    });
  }

  giveUp(): void {
    if (this.#unfinished) this.onLost(this.#unfinished.number);
    this.#unfinished = undefined;
  }
}
