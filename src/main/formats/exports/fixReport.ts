/**
 * What a receiver reports beside a position: the kind of fix, the satellites in use, and their
 * DOPs.
 */
import { forEachEpochInUse } from '@shared/insight/fixStatus';
import { skyTracksOf } from '@shared/insight/skyView';
import { channelOf } from '@shared/run/channels';
import type { Run } from '@shared/run/run';
import { FIX_STATUS_NAMES, type FixStatusName, type Solution } from '@shared/run/solution';
import { FIX_UNKNOWNS } from '@shared/sky/dilution';
import { dilutionOfPrecision } from '@shared/sky/dilution';

/** A number that is not known is NaN, and so is each DOP where there is no fix. */
export interface FixReport {
  status: FixStatusName;
  /** A 2-D fix takes its height from the altimeter, or has none. */
  type: 'none' | '2d' | '3d';
  satelliteCount: number;
  /** The ids of the satellites in use. A solution that was read from a file does not name them. */
  satellites: string[];
  gdop: number;
  pdop: number;
  hdop: number;
  vdop: number;
}

/** There is a report for each row of the solution. */
export function fixReportsOf(run: Run, solution: Solution): FixReport[] {
  return solution.innovations ? reportsFromUsage(run, solution) : reportsAsStated(solution);
}

function reportsFromUsage(run: Run, solution: Solution): FixReport[] {
  const skyTracks = skyTracksOf(run);
  const reports: FixReport[] = [];
  forEachEpochInUse(run, solution, (epoch, { satellites, hasAltimeter }) => {
    const inUse = skyTracks.filter(({ id }) => satellites.has(id));
    const directions = inUse.map(({ azimuthRad, elevationRad }) => ({
      azimuthRad: azimuthRad[epoch],
      elevationRad: elevationRad[epoch],
    }));
    const { gdop, northDop, eastDop, downDop } = dilutionOfPrecision(directions, hasAltimeter);
    const hdop = Math.hypot(northDop, eastDop);
    const typeOfFix = satellites.size >= FIX_UNKNOWNS ? '3d' : '2d';
    const status = FIX_STATUS_NAMES[solution.status[epoch]];
    reports.push({
      status,
      type: status === 'single' ? typeOfFix : 'none',
      satelliteCount: satellites.size,
      satellites: [...satellites].sort(),
      gdop,
      pdop: Math.hypot(hdop, downDop),
      hdop,
      vdop: downDop,
    });
  });
  return reports;
}

function reportsAsStated(solution: Solution): FixReport[] {
  const counts = channelOf(solution, 'satellitesUsed')?.values;
  const hdops = channelOf(solution, 'hdop')?.values;
  return Array.from(solution.status, (code, row): FixReport => {
    const status = FIX_STATUS_NAMES[code];
    const typeOfFix = Number.isNaN(solution.track.heightM[row]) ? '2d' : '3d';
    return {
      status,
      type: status === 'none' || status === 'coasting' ? 'none' : typeOfFix,
      satelliteCount: counts?.[row] ?? NaN,
      satellites: [],
      gdop: NaN,
      pdop: NaN,
      hdop: hdops?.[row] ?? NaN,
      vdop: NaN,
    };
  });
}
