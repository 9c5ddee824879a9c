/** A simulation as a real receiver would have logged it. */
import { InputError } from '@shared/errors';
import { listed } from '@shared/format';
import { L1_WAVELENGTH_M, type BroadcastRecord, type Navigation } from '../../gnss/observations';
import { MeasurementKind, type BelievedSatellite, type Recording } from '@shared/run/receiver';
import type { Scenario } from '@shared/scenario/scenario';
import { gpsSecondsAt } from '@shared/time/gpsTime';
import { startMsOf } from '@shared/time/utc';
import { SPEED_OF_LIGHT_MPS } from '@shared/units';
import { recordAt } from '../../gnss/broadcastSatellite';
import { clockFitAt } from '../../gnss/clockFit';
import { FIX_UNKNOWNS } from '../../gnss/lineFit';
import { simulate, type Simulation } from '../simulate';
import { Conventions } from './conventions';
import { klobucharOf, recordsOf } from './navigationMessage';

/** A receiver steps its clock by whole milliseconds to keep it near GPS time. */
const CLOCK_STEP_M = SPEED_OF_LIGHT_MPS / 1000;
/** 6 cm on the ground. */
const SAME_PLACE_RAD = 1e-8;

export interface LoggedEpoch {
  /** The receiver clock's reading, from the log's start. */
  clockS: number;
  satellites: { id: string; rangeM: number; dopplerHz: number }[];
}

export interface ReceiverLog {
  startGpsS: number;
  epochs: LoggedEpoch[];
  navigation: Navigation;
  /** What a reader should know. None has users' text. */
  notes: string[];
}

export function receiverLogOf(scenario: Scenario, run: Simulation): ReceiverLog {
  const startGpsS = gpsSecondsAt(startMsOf(scenario));
  if (startGpsS < 0) {
    throw new InputError('RINEX has no time before 6 January 1980; fly the run at a later date');
  }
  const hasOneChannel = scenario.receiver.channels === 'one';
  const simulation = hasOneChannel ? withAllChannels(scenario, run) : run;
  const { recording } = simulation;
  const heard = satellitesHeard(recording);
  const subject = { recording, startGpsS, accuracyM: scenario.broadcast.accuracyM };
  const records = heard.flatMap(({ id, orbit }) =>
    orbit && isGps(id) ? recordsOf(id, orbit, subject) : [],
  );
  if (records.length === 0) {
    throw new InputError('the receiver heard no GPS satellite, so there is nothing to write');
  }

  const navigation = { records, klobuchar: klobucharOf(recording.atmosphere) };
  const others = heard.map(({ id }) => id).filter((id) => !isGps(id));
  const epochs = epochsOf(simulation, startGpsS, navigation);
  const fixable = epochs.filter(({ satellites }) => satellites.length >= FIX_UNKNOWNS).length;
  const notes = [
    fixable < epochs.length / 2 &&
      `Only ${fixable} of the ${epochs.length} epochs have the four satellites that a fix needs, as RINEX has no altimeter. Try --sky gps-24.`,
    hasOneChannel &&
      'The run has one channel, and a fix needs four ranges at once. So these are of the same flight, simulated again with all channels.',
    others.length > 0 && `Only GPS is written, without ${listed(others, 'and')}.`,
    atmosphereNote(recording),
  ];
  return {
    startGpsS,
    epochs,
    navigation,
    notes: notes.filter((note) => typeof note === 'string'),
  };
}

function isGps(id: string): boolean {
  return id.startsWith('G');
}

function withAllChannels(scenario: Scenario, { truth }: Simulation): Simulation {
  const again = simulate({ ...scenario, receiver: { ...scenario.receiver, channels: 'all' } });
  const isSamePath = (['latRad', 'lonRad'] as const).every((column) =>
    truth.states[column].every(
      (angleRad, epoch) => Math.abs(angleRad - again.truth.states[column][epoch]) < SAME_PLACE_RAD,
    ),
  );
  if (isSamePath) return again;
  throw new InputError(
    'the run has one channel, and this Pelorus flies its scenario along another path; run it again',
  );
}

function satellitesHeard({ satellites, measurements }: Recording): BelievedSatellite[] {
  const heard = new Set(
    measurements.satellite.filter((_, index) => !Number.isNaN(measurements.value[index])),
  );
  return satellites.filter((_, satellite) => heard.has(satellite));
}

function atmosphereNote({ atmosphere }: Recording): string | undefined {
  const hasIonosphere = atmosphere.verticalDelayM > 0;
  const hasTroposphere = atmosphere.seaLevelRefractivity > 0;
  if (hasIonosphere && hasTroposphere) return undefined;
  if (!hasIonosphere && !hasTroposphere) {
    return 'The ranges have no ionosphere or troposphere, so take none out: pelorus solve --no-atmosphere.';
  }
  return `The ranges have no ${hasIonosphere ? 'troposphere' : 'ionosphere'}, so take none out.`;
}

function epochsOf(
  { recording, truth }: Simulation,
  startGpsS: number,
  { records, klobuchar }: Navigation,
): LoggedEpoch[] {
  const { firstOfEpoch, kind, satellite, value } = recording.measurements;
  const recordsById: Map<string, BroadcastRecord[]> = Map.groupBy(records, ({ id }) => id);
  const conventions = new Conventions(recording, startGpsS, klobuchar);

  return Array.from(recording.timeS, (timeS, epoch) => {
    const clockBiasM = truth.states.clockBiasM[epoch];
    const stepsM = CLOCK_STEP_M * Math.round(clockBiasM / CLOCK_STEP_M);
    const clockS = timeS + (clockBiasM - stepsM) / SPEED_OF_LIGHT_MPS;
    const satellites: LoggedEpoch['satellites'] = [];
    conventions.moveTo(truth.states, epoch);
    for (let i = firstOfEpoch[epoch]; i < firstOfEpoch[epoch + 1]; i++) {
      if (kind[i] !== MeasurementKind.range || Number.isNaN(value[i])) continue;
      const { id, orbit, clockFits } = recording.satellites[satellite[i]];
      const record = recordAt(recordsById.get(id) ?? [], startGpsS + clockS);
      if (!orbit || !record) continue;

      const terms = conventions.termsOf(orbit, record.ephemeris);
      const fit = clockFitAt(clockFits, timeS);
      const fittedBiasM = fit.biasM + fit.driftMps * (timeS - fit.startS);
      // A range rate follows its range. Doppler is positive for a satellite that approaches.
      satellites.push({
        id,
        rangeM: value[i] + fittedBiasM + terms.rangeM - stepsM,
        dopplerHz: -(value[i + 1] + fit.driftMps + terms.rangeRateMps) / L1_WAVELENGTH_M,
      });
    }
    return { clockS, satellites };
  });
}
