/** The header's list of what a GPS record holds, and so the columns that are used. */

/**
 * The types of GPS L1 pseudorange in order of preference, each with its signal's code in RINEX 3. The
 * two-letter types are those of RINEX 2, and get the codes that RTKLIB gives them.
 */
const PSEUDORANGE_TYPES = Object.entries({
  C1C: '1C',
  C1: '1C',
  CA: '1C',
  C1W: '1W',
  C1P: '1P',
  P1: '1W',
  C1Y: '1Y',
  C1X: '1X',
  C1L: '1L',
  C1S: '1S',
  CB: '1X',
});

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

/** The columns of a record that belong to one signal. */
export interface SignalColumns {
  code: string;
  pseudorange: Column;
  doppler: Column | undefined;
  cn0: Column | undefined;
}

export class ObservationTypes {
  /** As announced. In RINEX 2, every system has the same types. */
  count = 0;
  /** The best first. */
  signals: SignalColumns[] = [];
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
    this.signals = PSEUDORANGE_TYPES.flatMap(([type, code]) => {
      const pseudorange = this.columnOf(type);
      if (!pseudorange) return [];
      const band = type.slice(1);
      return {
        code,
        pseudorange,
        doppler: this.columnOf(`D${band}`),
        cn0: this.columnOf(`S${band}`),
      };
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
