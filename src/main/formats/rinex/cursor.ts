/** Lines one at a time, with no array of them: a day's observations have hundreds of thousands. */
export class Cursor {
  /** Of the line that was last taken, from 1. */
  line = 0;
  private start = 0;
  private readonly lineEnd: string;

  constructor(private readonly text: string) {
    const hasBareReturns = /\r[^\r\n]/.test(text.slice(0, 1000));
    this.lineEnd = hasBareReturns ? '\r' : '\n';
  }

  get isDone(): boolean {
    return this.start >= this.text.length;
  }

  /** Whether the last line was taken, and has no end. */
  get isCutOff(): boolean {
    return this.start > this.text.length;
  }

  /** The first character of the next line. */
  get initial(): string {
    return this.text.charAt(this.start);
  }

  startsWith(prefix: string): boolean {
    return this.text.startsWith(prefix, this.start);
  }

  peek(): string {
    return this.lineUpTo(this.endOfLine());
  }

  take(): string {
    const end = this.endOfLine();
    const line = this.lineUpTo(end);
    this.moveBeyond(end);
    return line;
  }

  /** Quicker than taking it. */
  skip(): void {
    this.moveBeyond(this.endOfLine());
  }

  private endOfLine(): number {
    const end = this.text.indexOf(this.lineEnd, this.start);
    return end < 0 ? this.text.length : end;
  }

  private lineUpTo(end: number): string {
    const line = this.text.slice(this.start, end);
    return this.text[end - 1] === '\r' ? line.trimEnd() : line;
  }

  private moveBeyond(end: number): void {
    if (this.isDone) return;
    this.start = end + 1;
    this.line++;
  }
}
