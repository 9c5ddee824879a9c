import { lineEndsIn } from '../text/lines';

/** A blank line may be a satellite with no values, but no epoch has this many in a row. */
const MAX_BLANK_LINES = 1000;
const SPACE = 32;

/** Lines one at a time, with no array of them: a day's observations have hundreds of thousands. */
export class Cursor {
  /** Of the line that was last taken, from 1. */
  line = 0;
  private start = 0;
  private blankLines = 0;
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
    this.blankLines = this.isBlankUpTo(end) ? this.blankLines + 1 : 0;
    this.start = end + 1;
    this.line++;
    if (this.blankLines > MAX_BLANK_LINES) this.skipPadding();
  }

  private isBlankUpTo(end: number): boolean {
    let at = this.start;
    while (at < end && this.text.charCodeAt(at) <= SPACE) at++;
    return at === end;
  }

  /** Goes at once to the next line that is not blank. */
  private skipPadding(): void {
    const rest = this.text.slice(this.start);
    const content = rest.search(/[^\0- ]/);
    const length = content < 0 ? rest.length : rest.lastIndexOf(this.lineEnd, content) + 1;
    if (content >= 0) this.line += lineEndsIn(rest.slice(0, length));
    this.start += length;
  }
}
