/** A simulation as a real receiver would have logged it. */
import { InputError } from '@shared/errors';
import { listed } from '@shared/format';
import { channelOf } from '@shared/run/channels';
import { totalCorrectionsM, type AlmanacSatellite, type Receiver } from '@shared/run/receiver';
import { roverOf, type Run } from '@shared/run/run';
import type { Scenario } from '@shared/scenario/scenario';
import { FIX_UNKNOWNS } from '@shared/sky/dilution';
import { SPEED_OF_LIGHT_MPS } from '@shared/units';
import { isGps, L1_WAVELENGTH_M, recordAt } from '../../gnss/gps';
import type { BroadcastRecord, Navigation } from '../../gnss/observations';
import { simulate } from '../simulate';
import { Conventions } from './conventions';
import { klobucharOf, recordsOf } from './navigationMessage';

/** A receiver steps its clock by whole milliseconds to keep it near GPS time. */
const CLOCK_STEP_M = SPEED_OF_LIGHT_MPS / 1000;
/** This is 6 cm on the ground. */
const SAME_POSITION_RAD = 1e-8;

type SimulatedRun = Pick<Run, 'earth' | 'startGpsS' | 'path' | 'receivers'>;

export interface LoggedEpoch {
  /** The receiver clock's reading, from the log's start. */
  clockS: number;
  satellites: { id: string; pseudorangeM: number; dopplerHz: number }[];
}

export interface ReceiverLog {
  startGpsS: number;
  epochs: LoggedEpoch[];
  navigation: Navigation;
  /** What a reader of the log should know. No note holds users' text. */
  notes: string[];
}

export function receiverLogOf(scenario: Scenario, run: SimulatedRun): ReceiverLog {
  const { earth, startGpsS } = run;
  if (startGpsS < 0) {
    throw new InputError('RINEX has no time before 6 January 1980; fly the run at a later date');
  }
  const hasOneChannel = scenario.receiver.channels === 'one';
  const simulation = hasOneChannel ? withAllChannels(scenario, run) : run;
  const rover = roverOf(simulation);
  if (rover?.orbits.kind !== 'almanac') throw new InputError('the run has no simulated receiver');
  const almanac = rover.orbits.satellites;
  const tracked = satellitesTracked(rover, almanac);
  const subject = { earth, timeS: rover.timeS, startGpsS, accuracyM: scenario.broadcast.accuracyM };
  const records = tracked.flatMap(({ id, orbit }) =>
    isGps(id) ? recordsOf(id, orbit, subject) : [],
  );
  if (records.length === 0) {
    throw new InputError('the receiver tracked no GPS satellite, so there is nothing to write');
  }

  const navigation = { records, klobuchar: klobucharOf(rover.atmosphere) };
  const others = tracked.map(({ id }) => id).filter((id) => !isGps(id));
  const epochs = epochsOf(simulation, rover, almanac, navigation);
  const fixable = epochs.filter(({ satellites }) => satellites.length >= FIX_UNKNOWNS).length;
  const notes = [
    fixable < epochs.length / 2 &&
      `Only ${fixable} of the ${epochs.length} epochs have the four satellites that a fix needs, as RINEX has no altimeter. Try --sky gps-24.`,
    hasOneChannel &&
      'The run has one channel, and a fix needs four pseudoranges at once. So these are of the same flight, simulated again with all channels.',
    others.length > 0 && `Only GPS is written, without ${listed(others, 'and')}.`,
    atmosphereNote(rover),
  ];
  return {
    startGpsS,
    epochs,
    navigation,
    notes: notes.filter((note) => typeof note === 'string'),
  };
}

function withAllChannels(scenario: Scenario, { path }: SimulatedRun): SimulatedRun {
  const again = simulate({ ...scenario, receiver: { ...scenario.receiver, channels: 'all' } });
  const isSamePath = (['latRad', 'lonRad'] as const).every((column) =>
    path.track[column].every(
      (angleRad, epoch) => Math.abs(angleRad - again.path.track[column][epoch]) < SAME_POSITION_RAD,
    ),
  );
  if (isSamePath) return again;
  throw new InputError(
    'the run has one channel, and this Pelorus flies its scenario along another path; run it again',
  );
}

function satellitesTracked(rover: Receiver, almanac: AlmanacSatellite[]): AlmanacSatellite[] {
  const { signal, pseudorangeM } = rover.observations;
  const tracked = new Set(signal.filter((_, row) => !Number.isNaN(pseudorangeM[row])));
  return almanac.filter((_, satellite) => tracked.has(satellite));
}

function atmosphereNote({ atmosphere }: Receiver): string | undefined {
  const hasIonosphere = atmosphere.verticalDelayM > 0;
  const hasTroposphere = atmosphere.seaLevelRefractivity > 0;
  if (hasIonosphere && hasTroposphere) return undefined;
  if (!hasIonosphere && !hasTroposphere) {
    return 'The pseudoranges have no ionosphere or troposphere, so take none out: pelorus solve --no-atmosphere.';
  }
  return `The pseudoranges have no ${hasIonosphere ? 'troposphere' : 'ionosphere'}, so take none out.`;
}

function epochsOf(
  { earth, startGpsS, path }: SimulatedRun,
  rover: Receiver,
  almanac: AlmanacSatellite[],
  { records, klobuchar }: Navigation,
): LoggedEpoch[] {
  const { firstOfEpoch, signal, pseudorangeM, pseudorangeRateMps } = rover.observations;
  const correctionsM = totalCorrectionsM(rover);
  const correctionsMps = rover.corrections.pseudorangeRateMps;
  const clockBiasesM = channelOf(path, 'clockBiasM')?.values;
  if (!clockBiasesM) throw new InputError('the run does not hold its receiver’s true clock');
  const recordsById: Map<string, BroadcastRecord[]> = Map.groupBy(records, ({ id }) => id);
  const conventions = new Conventions(earth, rover.atmosphere, startGpsS, klobuchar);

  return Array.from(rover.timeS, (timeS, epoch) => {
    const stepsM = CLOCK_STEP_M * Math.round(clockBiasesM[epoch] / CLOCK_STEP_M);
    const clockS = timeS + (clockBiasesM[epoch] - stepsM) / SPEED_OF_LIGHT_MPS;
    const satellites: LoggedEpoch['satellites'] = [];
    conventions.moveTo(path, epoch);
    for (let row = firstOfEpoch[epoch]; row < firstOfEpoch[epoch + 1]; row++) {
      const { id, orbit } = almanac[signal[row]];
      const record = recordAt(recordsById.get(id) ?? [], startGpsS + clockS);
      if (!record || Number.isNaN(pseudorangeM[row])) continue;

      const terms = conventions.termsOf(orbit, record.ephemeris);
      const rateMps = pseudorangeRateMps[row] + correctionsMps[row] + terms.rangeRateMps;
      satellites.push({
        id,
        pseudorangeM: pseudorangeM[row] + correctionsM[row] + terms.rangeM - stepsM,
        // Doppler is positive for a satellite that approaches.
        dopplerHz: -rateMps / L1_WAVELENGTH_M,
      });
    }
    return { clockS, satellites };
  });
}
