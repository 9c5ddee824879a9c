import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { parseInput } from '@shared/fields';
import { preferencesSchema, type Preferences } from '@shared/preferences';
import { explained } from './failures';

/** The window's preferences. The port changes at each launch, so the page cannot keep them. */
export class PreferencesFile {
  private current: Preferences | undefined;
  private hasFailed = false;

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

  /** They last for this launch even if they cannot be written, which is said once. */
  update(changes: object): Preferences {
    const merged = { ...this.read(), ...changes };
    this.current = parseInput(preferencesSchema, merged, 'preferences');
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      replaceFile(this.path, `${JSON.stringify(this.current, null, 2)}\n`);
    } catch (error) {
      if (this.hasFailed) return this.current;
      this.hasFailed = true;
      throw explained(error, this.path, 'the settings will last only until Pelorus is closed');
    }
    return this.current;
  }
}

function replaceFile(path: string, text: string): void {
  const draft = `${path}.${process.pid}.part`;
  try {
    writeFileSync(draft, text);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
