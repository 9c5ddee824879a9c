/** What a user adds to a run. All of it is text, wherever it is shown or written. */
import * as z from 'zod';
import { ConflictError, InputError, quote } from '../errors';
import { group, lineSchema, list, nameSchema, requiredQuantity, textSchema } from '../fields';
import { LIMITS } from '../limits';

export const bookmarkSchema = group({
  timeS: requiredQuantity('s', [0, 1e7], 'Time'),
  note: textSchema(LIMITS.descriptionLength),
});

export const annotationsSchema = group({
  name: nameSchema,
  tags: list(lineSchema(LIMITS.tagLength), [0, LIMITS.tags], 'tags'),
  notes: textSchema(LIMITS.notesLength),
  bookmarks: list(bookmarkSchema, [0, LIMITS.bookmarks], 'bookmarks'),
});

export type Bookmark = z.output<typeof bookmarkSchema>;
export type Annotations = z.output<typeof annotationsSchema>;

export const annotationChangesSchema = group({
  ...annotationsSchema.partial().shape,
  /** The values that the editor started from. Without them, a change replaces whatever is there. */
  previous: annotationsSchema.omit({ bookmarks: true }).partial().optional(),
});

export const bookmarkChangeSchema = group({
  ...bookmarkSchema.shape,
  /** The note that the editor saw at that time, or null if it saw no bookmark there. */
  previousNote: bookmarkSchema.shape.note.nullable().optional(),
});

export type AnnotationChanges = z.output<typeof annotationChangesSchema>;
export type BookmarkChange = z.output<typeof bookmarkChangeSchema>;

/**
 * A three-way merge with what others have saved since `previous` was read. Tags always merge.
 * Two different edits of the name or the notes do not, and the later one is refused.
 */
export function mergeAnnotations(current: Annotations, changes: AnnotationChanges): Annotations {
  const { previous = {} } = changes;
  const mergeText = (field: 'name' | 'notes'): string => {
    const [ours, base, theirs] = [changes[field], previous[field], current[field]];
    if (ours === undefined || ours === base) return theirs;
    if (base === undefined || theirs === base || theirs === ours) return ours;
    throw new ConflictError(
      `the ${field} changed elsewhere to ${quote(theirs)} during this edit, so nothing was saved`,
    );
  };
  return {
    name: mergeText('name'),
    tags: mergeTags(current.tags, changes.tags, previous.tags),
    notes: mergeText('notes'),
    bookmarks: changes.bookmarks ?? current.bookmarks,
  };
}

function mergeTags(theirs: string[], ours?: string[], base?: string[]): string[] {
  if (!ours || !base) return ours ?? theirs;
  const removed = base.filter((tag) => !ours.includes(tag));
  const added = ours.filter((tag) => !base.includes(tag));
  const tags = [...new Set([...theirs.filter((tag) => !removed.includes(tag)), ...added])];
  if (tags.length > LIMITS.tags) throw new InputError(`a run takes at most ${LIMITS.tags} tags`);
  return tags;
}

/** Adds a bookmark, or replaces the one that has its time. */
export function withBookmark(
  bookmarks: Bookmark[],
  { timeS, note, previousNote }: BookmarkChange,
): Bookmark[] {
  const existing = bookmarks.find((each) => each.timeS === timeS);
  if (existing && previousNote !== undefined && ![previousNote, note].includes(existing.note)) {
    throw new ConflictError(
      `the bookmark ${quote(existing.note)} was saved elsewhere for the same time, so this one was not`,
    );
  }
  const others = withoutBookmark(bookmarks, timeS);
  if (others.length >= LIMITS.bookmarks) {
    throw new InputError(`a run takes at most ${LIMITS.bookmarks} bookmarks; remove one first`);
  }
  return [...others, { timeS, note }].sort((a, b) => a.timeS - b.timeS);
}

/**
 * A list that was saved whole may have several bookmarks at one time, and only the first is
 * removed.
 */
export function withoutBookmark(bookmarks: Bookmark[], timeS: number): Bookmark[] {
  const removed = bookmarks.find((each) => each.timeS === timeS);
  return bookmarks.filter((each) => each !== removed);
}
