import { readdirSync, readFileSync } from 'node:fs';

const ROOT = new URL('../../', import.meta.url);
const names = readdirSync(new URL('docs', ROOT)).filter((name) => name.endsWith('.md'));

export const PAGES = ['README.md', ...names.map((name) => `docs/${name}`)].map((path) => {
  const url = new URL(path, ROOT);
  return { path, url, text: readFileSync(url, 'utf8') };
});

/** In order: the lines of its shell blocks, and the code in its sentences that starts as a command does. */
export function commandsIn(text: string): string[] {
  const pieces = [...text.matchAll(/```(\w*)\n(.*?)```|`((?:pelorus|np[mx] )[^`]*)`/gs)];
  return pieces
    .flatMap(
      ([, language, block, inline]) =>
        inline ?? (language === 'sh' ? block.replaceAll('\\\n', '').trim().split('\n') : []),
    )
    .map((command) => command.replace(/ +#.*/, '').replace(/\s+/g, ' '));
}
