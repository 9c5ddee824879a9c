import type { PrintedFigures, StudyNote } from '@shared/experiments/study';
import type { MeasureName } from '@shared/run/summary';

export interface Tally {
  reproduced: number;
  printed: number;
}

/** Of one measure, or of all. */
export function tally(spans: { printed: PrintedFigures }[], measure?: MeasureName): Tally {
  const figures = spans.flatMap(({ printed }) =>
    measure ? (printed[measure] ?? []) : Object.values(printed),
  );
  return {
    reproduced: figures.filter(({ isReproduced }) => isReproduced).length,
    printed: figures.length,
  };
}

/** Names the notes that pass a test by their numbers, or is empty. */
export function noteNumbers(notes: StudyNote[], concerns: (note: StudyNote) => boolean): string {
  const numbers = notes.flatMap((note, index) => (concerns(note) ? index + 1 : []));
  if (numbers.length === 0) return '';
  return `${numbers.length === 1 ? 'note' : 'notes'} ${numbers.join(', ')}`;
}
