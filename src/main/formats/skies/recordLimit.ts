/**
 * Every reader of skies and navigation files calls this as it goes, so that a huge file is refused
 * early.
 */
import { InputError } from '@shared/errors';
import { LIMITS } from '@shared/limits';

export function checkRecordCount(count: number, fileName: string): void {
  if (count <= LIMITS.skyRecords) return;
  throw new InputError(
    `${fileName} has more than the limit of ${LIMITS.skyRecords} records; keep only those that you need`,
  );
}
