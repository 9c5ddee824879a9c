import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { noSuchArchive } from '../archive/failures';
import { archivePath } from '../archive/files';
import { jsonText } from '../formats/text/json';
import { openCommandService, type Installation } from '../service/installation';
import type { Service } from '../service/service';
import { warn } from './terminal';

interface GlobalOptions {
  archive?: string;
  json?: boolean;
}

/** Gives every command the global options, the service, and a way to print. */
export class CommandContext {
  constructor(
    readonly program: Command,
    readonly installation: Installation,
  ) {}

  get archiveFile(): string {
    return archivePath(this.program.opts<GlobalOptions>().archive);
  }

  get wantsJson(): boolean {
    return this.program.opts<GlobalOptions>().json ?? false;
  }

  async withService<Result>(work: (service: Service) => Result | Promise<Result>): Promise<Result> {
    const service = openCommandService(this.installation, this.archiveFile);
    service.events.on('wait', warn);
    try {
      return await work(service);
    } finally {
      await service.close();
    }
  }

  /**
   * This is for a command that reads the archive, so an `--archive` that does not exist is taken for a
   * typing error. The default archive is made by the first run, so it may be missing.
   */
  withArchive<Result>(work: (service: Service) => Result | Promise<Result>): Promise<Result> {
    const { archiveFile } = this;
    if (!existsSync(archiveFile)) {
      if (this.program.opts<GlobalOptions>().archive !== undefined) {
        throw noSuchArchive(archiveFile);
      }
      if (process.env.PELORUS_ARCHIVE) {
        warn(`PELORUS_ARCHIVE names ${archiveFile}, which does not exist yet`);
      }
    }
    return this.withService(work);
  }

  /** Prints a result as JSON or as text, whichever was asked for. */
  print<Result>(result: Result, asText: (result: Result) => string): void {
    if (this.wantsJson) this.printJson(result);
    else console.log(asText(result));
  }

  printJson(result: unknown): void {
    console.log(jsonText(result));
  }
}
