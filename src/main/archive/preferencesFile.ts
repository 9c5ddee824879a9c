import { readFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { parseInput } from '@shared/fields';
import { preferencesSchema, type Preferences } from '@shared/preferences';
import { explained } from './failures';
import { replaceFile } from './files';

/**
 * Keeps the window's preferences beside the archive. The port changes at each launch, so the page
 * cannot keep them.
 */
export class PreferencesFile {
  private current: Preferences | undefined;
  private hasFailed = false;
  /** Each write waits for this one, as all use the same temporary file. It never rejects. */
  private lastWrite: Promise<unknown> = Promise.resolve();

  constructor(private archiveFile: string) {}

  /** A file that is missing or unreadable gives the defaults, so that the app still starts. */
  read(): Preferences {
    try {
      return (this.current ??= preferencesSchema.parse(
        JSON.parse(readFileSync(this.path, 'utf8')),
      ));
    } catch {
      return (this.current = preferencesSchema.parse({}));
    }
  }

  /**
   * If the changes cannot be written they still hold until the app closes. Only the first failure
   * throws.
   */
  async update(changes: object): Promise<Preferences> {
    const updated = parseInput(preferencesSchema, { ...this.read(), ...changes }, 'preferences');
    this.current = updated;
    const write = this.lastWrite.then(() => this.write(updated));
    this.lastWrite = write.catch(() => undefined);
    await write;
    return updated;
  }

  /** Takes the preferences along to another archive. */
  async moveTo(archiveFile: string): Promise<void> {
    const current = this.read();
    this.archiveFile = archiveFile;
    const isDefault = isDeepStrictEqual(current, preferencesSchema.parse({}));
    if (!isDefault) await this.update(current).catch(() => undefined);
  }

  async close(): Promise<void> {
    await this.lastWrite;
  }

  private get path(): string {
    return `${this.archiveFile}.preferences.json`;
  }

  private async write(preferences: Preferences): Promise<void> {
    const { path } = this;
    try {
      await mkdir(dirname(path), { recursive: true });
      await replaceFile(path, `${JSON.stringify(preferences, null, 2)}\n`);
    } catch (error) {
      if (this.hasFailed) return;
      this.hasFailed = true;
      throw explained(error, path, 'the settings will last only until Pelorus is closed');
    }
  }
}
