import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { parseInput } from '@shared/fields';
import { preferencesSchema, type Preferences } from '@shared/preferences';

/** The window's preferences. The port changes at each launch, so the page cannot keep them. */
export class PreferencesFile {
  private current: Preferences | undefined;

  constructor(private readonly path: string) {}

  /** A file that is missing or unreadable gives the defaults: it must not keep the app shut. */
  read(): Preferences {
    try {
      return (this.current ??= preferencesSchema.parse(
        JSON.parse(readFileSync(this.path, 'utf8')),
      ));
    } catch {
      return (this.current = preferencesSchema.parse({}));
    }
  }

  update(changes: object): Preferences {
    const preferences = parseInput(
      preferencesSchema,
      { ...this.read(), ...changes },
      'preferences',
    );
    const draft = `${this.path}.${process.pid}`;
    mkdirSync(dirname(this.path), { recursive: true });
    writeFileSync(draft, `${JSON.stringify(preferences, null, 2)}\n`);
    renameSync(draft, this.path);
    return (this.current = preferences);
  }
}
