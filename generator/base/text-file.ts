/** A text file, in or out. The core never opens `path`: it names the file in messages, or says where output belongs. */
export interface TextFile {
  readonly path: string;
  readonly text: string;
}
