import { WGS_84 } from '@shared/geodesy/earth';
import type { BroadcastRecord } from '../gnss/observations';
import type { RealSky } from '@shared/scenario/sky';
import type { Sky } from '@shared/sky/sky';
import { utcMsAt } from '@shared/time/gpsTime';
import { isoTime } from '@shared/time/utc';
import { satellitesOf, skyOf } from '../gnss/constellation';

/** The satellites that were heard, as a table for the replay. One with no healthy ephemeris is not in it. */
export function broadcastSky(
  ids: string[],
  records: BroadcastRecord[],
  startGpsS: number,
  spanS: number,
  maskRad: number,
): Sky {
  const healthy = records.filter(({ id, ephemeris }) => ephemeris.isHealthy && ids.includes(id));
  const satellites = [...Map.groupBy(healthy, ({ id }) => id)].map(([id, own]) => ({
    id,
    ephemerides: own.map(({ ephemeris }) => ephemeris),
  }));
  const sky: RealSky = { kind: 'broadcast', file: '', unhealthy: [], satellites };
  const subject = {
    sky,
    startUtc: isoTime(utcMsAt(startGpsS)),
    satellitesOut: [],
    almanacErrors: [],
    earth: WGS_84,
  };
  return { ...skyOf(satellitesOf(subject, spanS), 0), maskRad };
}
