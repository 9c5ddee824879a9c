/** The conditions of a flight are its sky, receiver and start time, as a form holds them. */
import type { RunRequest, ScenarioInfo } from '@shared/api';
import { messageOf } from '@shared/errors';
import { equipmentOf } from '@shared/scenario/equipment';
import type { Scenario } from '@shared/scenario/scenario';
import type { SkySettings } from '@shared/scenario/sky';
import { checkSatellitesOut } from '@shared/scenario/skyFacts';
import { readMomentMs } from '@shared/time/stamps';
import { isoTime } from '@shared/time/utc';
import { api } from '../api/client';
import type { Conditions } from '../state/dialogs';

export type { Conditions };

export const AS_IT_IS: Conditions = { start: '', without: '' };

export function satelliteList(text: string): string[] {
  return text.toUpperCase().match(/[^\s,;]+/g) ?? [];
}

export function outageProblem(sky: SkySettings, without: string): string | null {
  try {
    checkSatellitesOut({ sky, satellitesOut: satelliteList(without) });
    return null;
  } catch (error) {
    return `${messageOf(error)}.`;
  }
}

/** Returns undefined if the text is not a date and time. */
export function utcOf(text: string): string | undefined {
  const utcMs = readMomentMs(text);
  return Number.isNaN(utcMs) ? undefined : isoTime(utcMs);
}

export function conditionsProblem(
  { sky, start, without }: Conditions,
  ownSky: SkySettings,
): string | null {
  if (start.trim() !== '' && !utcOf(start)) {
    return 'The start must be a time such as 2024-01-31 12:00.';
  }
  return outageProblem(sky ?? ownSky, without);
}

export function scenarioUnder(
  scenario: Scenario,
  { sky, receiver, start, without, maskDeg }: Conditions,
): Scenario {
  const equipped = { ...scenario, ...(receiver && equipmentOf(receiver)) };
  return {
    ...equipped,
    sky: sky ?? scenario.sky,
    startUtc: utcOf(start) ?? scenario.startUtc,
    satellitesOut: satelliteList(without),
    receiver: { ...equipped.receiver, maskDeg: maskDeg ?? equipped.receiver.maskDeg },
  };
}

export function requestOf({ sky, receiver, start, without, maskDeg }: Conditions): RunRequest {
  return {
    sky,
    receiver,
    startUtc: utcOf(start),
    satellitesOut: satelliteList(without),
    assignments: maskDeg === undefined ? undefined : [`receiver.maskDeg=${maskDeg}`],
  };
}

export type BuiltIn = ScenarioInfo & { whole: Scenario };

/** Loads the built-in scenarios, of which the study's is the first. */
export async function loadBuiltIns(): Promise<BuiltIn[]> {
  const infos = await api.scenarios();
  return Promise.all(
    infos.map(async (info) => ({ ...info, whole: await api.scenario(info.name) })),
  );
}
