import { NotFoundError } from '@shared/errors';
import type { Experiment, ExperimentResult } from '@shared/experiments/experiment';
import type { ExperimentSummary } from '@shared/experiments/experiment';
import { pack, unpack } from '@shared/run/pack';
import type { Scenario } from '@shared/scenario/scenario';
import type { Connection } from './connection';

type Contents = { scenario: Scenario } & ExperimentResult;

interface Row {
  id: number;
  summary: string;
}

/** The archive's experiments. They have ids of their own. */
export class ExperimentShelf {
  constructor(private readonly connection: Connection) {}

  save(summary: Omit<ExperimentSummary, 'id'>, contents: Contents): ExperimentSummary {
    const { lastInsertRowid } = this.connection.save('experiment', (database) =>
      database
        .prepare('INSERT INTO experiments (summary, packed) VALUES (?, ?)')
        .run(JSON.stringify(summary), pack(contents)),
    );
    return { id: Number(lastInsertRowid), ...summary };
  }

  /** Newest first. */
  list(): ExperimentSummary[] {
    const sql = 'SELECT id, summary FROM experiments ORDER BY id DESC';
    return this.connection.select<Row>(sql).map(summaryOf);
  }

  load(id: number): Experiment {
    const sql = 'SELECT * FROM experiments WHERE id = ?';
    const row = this.connection.select<Row & { packed: Buffer }>(sql, id).at(0);
    if (!row) throw missingExperiment(id);
    return { ...summaryOf(row), ...(unpack(row.packed) as Contents) };
  }

  delete(id: number): void {
    const deleted = this.connection.execute('DELETE FROM experiments WHERE id = ?', id);
    if (deleted === 0) throw missingExperiment(id);
  }
}

function summaryOf({ id, summary }: Row): ExperimentSummary {
  return { id, ...(JSON.parse(summary) as Omit<ExperimentSummary, 'id'>) };
}

function missingExperiment(id: number): NotFoundError {
  return new NotFoundError(
    `experiment ${id} is not in the archive; "pelorus experiments" shows the ids`,
  );
}
