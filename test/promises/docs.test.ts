import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { API_ROOT } from '@shared/api';
import { LIMITS } from '@shared/limits';
import { readScenario } from '@shared/scenario/scenarioFile';
import { buildProgram } from '../../src/main/cli/program';
import { apiRoutes } from '../../src/main/http/routes';
import { INSTALLATION } from '../support/app';
import { commandsIn, PAGES } from '../support/docs';

const program = buildProgram(INSTALLATION);
const textOf = (name: string) => PAGES.find(({ path }) => path === `docs/${name}.md`).text;
const flagsOf = (command) => [...program.options, ...command.options].map(({ long }) => long);

describe.each(PAGES)('$path', ({ url, text }) => {
  test('links only to what exists', () => {
    for (const [, link] of text.matchAll(/\]\((?!https:)(.*?)\)/g)) {
      const target = new URL(link, url);
      expect(existsSync(target), link).toBe(true);
      if (!target.hash) continue;
      const page = PAGES.find((each) => each.url.pathname === target.pathname);
      const anchors = page.text
        .match(/(?<=^#+ ).*/gm)
        // GitHub drops the punctuation of a heading.
        .map((each) => each.toLowerCase().replace(/[^\p{L}\d _-]/gu, ''))
        .map((each) => `#${each.replaceAll(' ', '-')}`);
      expect(anchors, link).toContain(target.hash);
    }
  });

  test('names only commands and flags that exist', () => {
    for (const line of commandsIn(text).filter((each) => /^pelorus [a-z]/.test(each))) {
      const command = program.commands.find((each) => each.name() === line.split(' ')[1]);
      expect(flagsOf(command), line).toEqual(
        expect.arrayContaining(line.match(/--[a-z-]+/g) ?? []),
      );
    }
  });
});

test('every command, flag and route is in the manual', () => {
  const words = program.commands.flatMap((command) => [
    `pelorus ${command.name()}`,
    ...command.options.map(({ long, short }) => short ?? long),
  ]);
  expect(words.filter((word) => !textOf('command-line').includes(word))).toEqual([]);
  const routes = apiRoutes({}).routes.map(({ method, path }) => {
    const shownPath = path
      .replace(API_ROOT, '')
      .replace(/:\w+/, (name) => name.slice(1).toUpperCase());
    return `${method} ${shownPath}`;
  });
  expect(routes.filter((route) => !textOf('http').includes(`\`${route}`))).toEqual([]);
});

test('the table of limits has every limit', () => {
  const rows = [
    ...textOf('formats')
      .split('## Limits')[1]
      .matchAll(/^\| `(\w+)` +\| ([\d,]+)/gm),
  ];
  expect(
    Object.fromEntries(rows.map(([, name, limit]) => [name, Number(limit.replaceAll(',', ''))])),
  ).toEqual(LIMITS);
});

test('the scenario in the manual is one', () => {
  const [, json] = /```json\n(.*?)```/s.exec(textOf('formats'));
  expect(readScenario(Buffer.from(json), 'manual').path.waypoints).toHaveLength(2);
});
