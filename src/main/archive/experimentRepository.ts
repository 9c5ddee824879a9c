import { NotFoundError } from '@shared/errors';
import type { Experiment, ExperimentSummary } from '@shared/experiments/experiment';
import type { ExperimentContents } from '../formats/experimentFile';
import {
  refuseDamaged,
  withChecksum,
  listingOf,
  unpackRow,
  verified,
  type PackedRow,
  type Listing,
} from './checksum';
import type { Connection } from './connection';

export interface PackedExperiment {
  summary: Omit<ExperimentSummary, 'id'>;
  contents: PackedRow;
}

interface SummaryRow {
  id: number;
  summary: string;
  summary_crc: number | null;
}

/** Holds the archive's experiments, which are numbered apart from its runs. */
export class ExperimentRepository {
  constructor(private readonly connection: Connection) {}

  /** Only a repair gives the `id`. */
  save({ summary, contents }: PackedExperiment, id?: number): ExperimentSummary {
    const { lastInsertRowid } = this.connection.write('the experiment was not saved', () =>
      this.connection.execute(
        'INSERT INTO experiments (id, summary, summary_crc, packed, packed_crc) VALUES (?, ?, ?, ?, ?)',
        id ?? null,
        ...withChecksum(JSON.stringify(summary)),
        contents.packed,
        contents.packed_crc,
      ),
    );
    return { id: Number(lastInsertRowid), ...summary };
  }

  load(id: number): Experiment {
    const readWhole = (): Experiment => {
      const row = this.row(id, '*') as SummaryRow & PackedRow;
      return { ...summaryOf(row), ...(unpackRow(row) as ExperimentContents) };
    };
    return this.connection.read(() => refuseDamaged('experiment', id, readWhole));
  }

  delete(id: number): void {
    this.connection.read(() => this.row(id, 'id'));
    this.connection.delete(`experiment ${id} was not deleted`, 'experiments', 'id = ?', id);
  }

  /** The newest comes first. */
  list(): Listing<ExperimentSummary> {
    const summaryAt = (id: number): ExperimentSummary =>
      summaryOf(this.row(id, 'id, summary, summary_crc') as SummaryRow);
    const sql = 'SELECT id FROM experiments ORDER BY id DESC';
    return this.connection.read(() => listingOf(this.connection.select(sql), summaryAt));
  }

  private row(id: number, columns: string): object {
    const sql = `SELECT ${columns} FROM experiments WHERE id = ?`;
    const row = this.connection.select<object>(sql, id).at(0);
    if (row) return row;
    throw new NotFoundError(
      `experiment ${id} is not in the archive; "pelorus experiments" shows the ids`,
    );
  }
}

function summaryOf({ id, summary, summary_crc: crc }: SummaryRow): ExperimentSummary {
  return { id, ...(JSON.parse(verified(summary, crc)) as Omit<ExperimentSummary, 'id'>) };
}
