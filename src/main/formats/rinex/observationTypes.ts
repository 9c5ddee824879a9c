/** The header's list of what a GPS record holds, and so the columns that are used. */

/** L1 codes in order of preference, by their names in RINEX 3 and 2. */
const CODES = ['C1C', 'C1', 'CA', 'C1W', 'C1P', 'P1', 'C1Y', 'C1X', 'C1L', 'C1S', 'CB'];

const LIST_LABEL = /TYPES OF OBS|OBS TYPES/;
/** A list is known by its layout too, in RINEX 2 and 3, in case its label is damaged. */
const LIST_LAYOUT = /^(?:[ \d]{6}(?: {4}[A-Z]\w)+|[A-Z ] {2}[ \d]{3}(?: [A-Z]\d[A-Z ])+) *$/;
const LIST_START = /^([A-Z]?) *(\d+)/;
const SCALE_START = /^([A-Z]?) {0,5}(\d+)/;

export interface Column {
  index: number;
  /** What the stored value is divided by. */
  factor: number;
}

/** A code, with the Doppler and the strength of the same signal. */
export interface Signal {
  code: Column;
  doppler: Column | undefined;
  strength: Column | undefined;
}

export class ObservationTypes {
  /** As announced. In RINEX 2, every system has the same types. */
  count = 0;
  /** The best first. */
  signals: Signal[] = [];
  private names: string[] = [];
  private isListOfGps = false;
  private readonly factors = new Map<string, number>();
  private commonFactor = 1;
  /** That of the last line of factors, if it was for GPS. */
  private openFactor: number | undefined;

  /** How many of those announced are not named. */
  get missing(): number {
    return this.count - this.names.length;
  }

  /** Passes over a line that is not part of a list. */
  readList(line: string): void {
    if (!LIST_LABEL.test(line) && !LIST_LAYOUT.test(line.slice(0, 60))) return;
    const start = LIST_START.exec(line);
    if (start) this.isListOfGps = isGps(start[1]);
    if (!this.isListOfGps) return;
    if (start) [this.count, this.names] = [Number(start[2]), []];
    this.names = [...this.names, ...namesIn(line)].slice(0, this.count);
    this.findSignals();
  }

  /** SYS / SCALE FACTOR, or RINEX 2's OBS SCALE FACTOR. One that names no type is for all. */
  readScale(line: string): void {
    const start = SCALE_START.exec(line);
    if (start) this.openFactor = isGps(start[1]) ? Number(start[2]) || 1 : undefined;
    if (this.openFactor === undefined) return;
    const names = namesIn(line);
    for (const name of names) this.factors.set(name, this.openFactor);
    if (start && names.length === 0) {
      this.factors.clear();
      this.commonFactor = this.openFactor;
    }
    this.findSignals();
  }

  private findSignals(): void {
    this.signals = CODES.flatMap((name) => {
      const code = this.columnOf(name);
      const band = name.slice(1);
      return code
        ? { code, doppler: this.columnOf(`D${band}`), strength: this.columnOf(`S${band}`) }
        : [];
    });
  }

  private columnOf(name: string): Column | undefined {
    const index = this.names.indexOf(name);
    return index < 0 ? undefined : { index, factor: this.factors.get(name) ?? this.commonFactor };
  }
}

function isGps(system: string): boolean {
  return system === '' || system === 'G';
}

/** The words between a line's numbers and its label. */
function namesIn(line: string): string[] {
  const words = line.slice(1, 60).replace(/(?:#|SYS|OBS).*/, '');
  return words.replace(/^[ \d]*/, '').match(/\S+/g) ?? [];
}
