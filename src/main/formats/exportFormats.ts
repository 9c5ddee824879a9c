import { InputError, quote } from '@shared/errors';
import type { Run } from '@shared/run/run';
import type { Solution } from '@shared/run/solution';
import { writeCsv } from './csvExport';

export interface ExportFormat {
  name: string;
  mediaType: string;
  write(run: Run, solution: Solution): string;
}

const FORMATS: readonly ExportFormat[] = [
  { name: 'csv', mediaType: 'text/csv; charset=utf-8', write: writeCsv },
];

export const EXPORT_FORMAT_NAMES = FORMATS.map(({ name }) => name).join(', ');

export function findExportFormat(name: string | undefined): ExportFormat {
  const format = FORMATS.find((each) => each.name === name?.toLowerCase());
  if (!format) throw new InputError(`format must be ${EXPORT_FORMAT_NAMES}; got ${quote(name)}`);
  return format;
}
