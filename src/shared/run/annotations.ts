/** What a user adds to a run. All of it is text, wherever it is shown or written. */
import * as z from 'zod';
import { group, lineSchema, list, nameSchema, requiredQuantity, textSchema } from '../fields';
import { LIMITS } from '../limits';

const bookmarkSchema = group({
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
