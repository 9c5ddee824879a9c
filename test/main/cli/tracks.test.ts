import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pelorus, pelorusJson, scratchPaths } from '../../support/app';
import { TOA_UTC, yuma } from '../../support/skyFiles';
import { climb, csv, gpx } from '../../support/trackFiles';

const scratch = scratchPaths();
const archive = scratch();

function file(name: string, text: string): string {
  const path = scratch(name);
  writeFileSync(path, text);
  return path;
}

const track = file('flight.gpx', csv(climb()).replace('alt (m)', 'alt').replaceAll('Z', ''));
const almanac = file('almanac', yuma());

test('inspect tells a format from the content, and takes corrections', () => {
  expect(
    pelorusJson(archive, 'inspect', track, '--altitude-unit', 'ft', '--time-zone', '-05:00'),
  ).toMatchObject({
    kind: 'track',
    warnings: [],
    tracks: [
      {
        fixes: 12,
        durationS: 110,
        maxAltitudeM: 257.251,
        first: { time: '2024-03-15T15:00:00Z', latDeg: 47, lonDeg: 8 },
      },
    ],
  });
  expect(pelorus(archive, 'inspect', almanac).stdout).toMatch(
    /YUMA almanac.*24 satellites: G01.*Unhealthy: G03/s,
  );
});

test('run flies a track under a sky file, and warns of its assumptions and of the sky’s age', () => {
  const { stdout, stderr } = pelorus(
    archive,
    'run',
    track,
    '--sky',
    almanac,
    '--without',
    'g05',
    '--filter',
    'imm',
  );
  expect(stdout).toMatch(
    /111 epochs, 110 s from 2024-03-15T10:00:00Z\n.*receiver along it is simulated/,
  );
  expect(stderr).toMatch(
    /warning: .*--time-zone.*warning: .*--altitude-unit.*warning: .*dated 2019-04-06/s,
  );
});

test('sky lists every healthy satellite, and the best and worst times', () => {
  const plan = pelorusJson(archive, 'sky', almanac, '--at', '-33.9,-70.8,500', '--time', TOA_UTC);
  expect(plan.satellites).toHaveLength(23);
  expect(plan.satellites[0]).toMatchObject({ id: 'G01', ecefM: { length: 3 } });
  expect(plan.best.gdop).toBeLessThanOrEqual(plan.gdop);
  expect(pelorus(archive, 'sky', 'gps-24', '--route', track).stdout).toMatch(
    /Best time to leave: +2024-03-1.*\nWorst time to leave/,
  );
});

test.each([
  [
    ['run', file('two.gpx', gpx(climb(), climb(12, { lat: 50 })))],
    /has 2 flights; choose one with --track/,
  ],
  [['run', almanac], /is an almanac.*give it with --sky/],
  [['run', '--sky', track], /is a track or a table, not a sky/],
  [['run', '--without', 'G40'], /G40 cannot be left out/],
  [['run', '--datum', 'ground'], /--datum is for a track file/],
  [['sky', 'gps-24', '--at', '91,0,0'], /--at must be a latitude to ±90/],
])('mistake %# is bad input', (args, message) => {
  const { status, stderr } = pelorus(archive, ...args);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
