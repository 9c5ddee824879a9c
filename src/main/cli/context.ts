import type { Command } from 'commander';
import { archivePath } from '../archive/location';
import { openService, type Installation } from '../service/installation';
import type { Service } from '../service/service';

interface GlobalOptions {
  archive?: string;
  json?: boolean;
}

/** What every command has: the global options, the service, and a way to print. */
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
    const service = openService(this.installation, this.archiveFile);
    try {
      return await work(service);
    } finally {
      await service.close();
    }
  }

  /** Prints a result as JSON or as text, whichever was asked for. */
  print<Result>(result: Result, asText: (result: Result) => string): void {
    if (this.wantsJson) this.printJson(result);
    else console.log(asText(result));
  }

  printJson(result: unknown): void {
    console.log(JSON.stringify(result, columnsAsArrays, 2));
  }
}

function columnsAsArrays(_key: string, value: unknown): unknown {
  return value instanceof Float64Array ? [...value] : value;
}
