import type { StudyNote } from '@shared/experiments/study';

/** Names the notes that pass a test by their numbers, or is empty. */
export function noteNumbers(notes: StudyNote[], concerns: (note: StudyNote) => boolean): string {
  const numbers = notes.flatMap((note, index) => (concerns(note) ? index + 1 : []));
  if (numbers.length === 0) return '';
  return `${numbers.length === 1 ? 'note' : 'notes'} ${numbers.join(', ')}`;
}
