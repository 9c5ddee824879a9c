export function warn(message: string): void {
  console.error(`pelorus: warning: ${message}`);
}
