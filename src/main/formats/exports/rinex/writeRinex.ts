import { InputError } from '@shared/errors';
import { WGS_84 } from '@shared/geodesy/earth';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import type { OpenRun } from '@shared/run/summary';
import { receiverLogOf } from '../../../sim/logging/receiverLog';
import type { Bundle } from '../bundle';
import { openingLines } from './fields';
import { navigationLines } from './navigationFile';
import { observationLines } from './observationFile';

/** A simulated run as an observation file and a navigation file. Neither has users' text. */
export function writeRinex({ summary, run }: OpenRun): Bundle {
  if (run.observation) {
    throw new InputError(
      `format rinex is for simulated runs; run ${summary.id} was solved from RINEX files, so use those`,
    );
  }
  const { scenario, recording } = run;
  const log = receiverLogOf(scenario, run);
  const { latRad, lonRad, heightM } = recording.initialEstimate.position;
  const site = {
    marker: `RUN-${summary.id}`,
    approximateEcefM: new LevelFrame(WGS_84).place(latRad, lonRad, heightM).positionEcefM,
    intervalS: scenario.receiver.slotS,
  };
  const comments = [
    `Simulated by Pelorus with seed ${scenario.seed}. Not real measurements.`,
    ...(scenario.startUtc === undefined ? ['The date is nominal.'] : []),
    ...log.notes,
  ];
  const file = (fileType: string, lines: string[]): Uint8Array<ArrayBuffer> => {
    const allLines = [...openingLines(fileType, summary.createdAt, comments), ...lines];
    return Buffer.concat(allLines.map((line) => Buffer.from(`${line}\n`)));
  };
  return {
    parts: [
      { extension: 'obs', text: file('OBSERVATION DATA', observationLines(log, site)) },
      { extension: 'nav', text: file('N: GNSS NAV DATA', navigationLines(log.navigation)) },
    ],
    warnings: log.notes,
  };
}
