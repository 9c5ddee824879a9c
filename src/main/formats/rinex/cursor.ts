/** Lines one at a time, with no array of them: a day's observations have hundreds of thousands. */
export class Cursor {
  /** Of the line that was last taken, from 1. */
  line = 0;
  private start = 0;
  private readonly lineEnd: string;

  constructor(private readonly text: string) {
    this.lineEnd = text.includes('\n') ? '\n' : '\r';
  }

  get isDone(): boolean {
    return this.start >= this.text.length;
  }

  /** Whether the last line was taken, and has no end. */
  get isCutOff(): boolean {
    return this.start > this.text.length;
  }

  peek(): string {
    const line = this.text.slice(this.start, this.endOfLine());
    return line.endsWith('\r') ? line.trimEnd() : line;
  }

  take(): string {
    const line = this.peek();
    this.start = this.endOfLine() + 1;
    this.line++;
    return line;
  }

  private endOfLine(): number {
    const end = this.text.indexOf(this.lineEnd, this.start);
    return end < 0 ? Math.max(this.start, this.text.length) : end;
  }
}
