/**
 * The built-in receivers. Each is a set of a scenario's fields, with the errors that were typical
 * in its day.
 */
import type * as z from 'zod';
import { InputError, quote } from '../errors';
import { scenarioSchema, type Scenario } from './scenario';

type EquipmentField =
  | 'receiver'
  | 'receiverClock'
  | 'satelliteClocks'
  | 'broadcast'
  | 'ionosphere'
  | 'troposphere'
  | 'altimeter'
  | 'initialEstimate';

interface Equipment {
  description: string;
  fields: Required<Pick<z.input<typeof scenarioSchema>, EquipmentField>> & { almanacErrors?: [] };
}

/**
 * A single-frequency receiver is left with a third of a 4.5 m ionosphere, and today's orbits and
 * clocks are good to a metre.
 */
export const PRESENT_DAY: Equipment['fields'] = {
  almanacErrors: [],
  receiver: {
    channels: 'all',
    slotS: 1,
    rangeNoiseM: 0.6,
    rangeRateNoiseMps: 0.03,
    satelliteLossRate: 0.002,
    altimeterLossRate: 0,
  },
  receiverClock: { driftNsps: 200, frequencyNoiseNsps: 2, correlationTimeS: 600, phaseWalkNs: 0.3 },
  satelliteClocks: { frequencyNoiseNsps: 0.001, correlationTimeS: 1800, phaseWalkNs: 0.01 },
  broadcast: { rangeErrorM: 0.6, accuracyM: 1 },
  ionosphere: { meanDelayNs: 15, delaySigmaNs: 5, correlationTimeS: 3600, scintillationNs: 0.3 },
  troposphere: { refractivitySigma: 10, correlationTimeS: 3600, scintillationNs: 0.3 },
  altimeter: { noiseM: 3 },
  initialEstimate: {
    northErrorM: 2,
    eastErrorM: -1.5,
    downErrorM: 3,
    horizontalSigmaM: 10,
    verticalSigmaM: 15,
    velocitySigmaMps: 0.5,
    clockBiasErrorM: 6,
    clockBiasSigmaM: 15,
  },
};

const PERFECT_CLOCK = { biasNs: 0, driftNsps: 0, frequencyNoiseNsps: 0, phaseWalkNs: 0 };

/** Every measurement is exact, and none is lost. */
const IDEAL: Equipment['fields'] = {
  ...PRESENT_DAY,
  receiver: {
    ...PRESENT_DAY.receiver,
    rangeNoiseM: 0,
    rangeRateNoiseMps: 0,
    satelliteLossRate: 0,
  },
  receiverClock: PERFECT_CLOCK,
  satelliteClocks: PERFECT_CLOCK,
  broadcast: { ...PRESENT_DAY.broadcast, rangeErrorM: 0 },
  ionosphere: { meanDelayNs: 0, delaySigmaNs: 0, scintillationNs: 0 },
  troposphere: {
    meanRefractivity: 0,
    minRefractivity: 0,
    refractivitySigma: 0,
    scintillationNs: 0,
  },
  altimeter: { seaLevelBiasM: 0, weatherSigmaM: 0, weatherSigmaPerHeight: 0, noiseM: 0 },
};

export const RECEIVERS: ReadonlyMap<string, Equipment> = new Map([
  ['present-day', { description: 'all in view, once a second', fields: PRESENT_DAY }],
  [
    'cheap',
    {
      description: 'a poor antenna and oscillator',
      fields: {
        ...PRESENT_DAY,
        receiver: {
          ...PRESENT_DAY.receiver,
          maskDeg: 15,
          rangeNoiseM: 4,
          rangeRateNoiseMps: 0.15,
          satelliteLossRate: 0.05,
        },
        receiverClock: { ...PRESENT_DAY.receiverClock, frequencyNoiseNsps: 10, phaseWalkNs: 1 },
      },
    },
  ],
  ['ideal', { description: 'no errors and no atmosphere', fields: IDEAL }],
  [
    'study',
    {
      description: 'one channel, errors of 1977',
      fields: {
        receiver: {},
        receiverClock: {},
        satelliteClocks: {},
        broadcast: {},
        ionosphere: {},
        troposphere: {},
        altimeter: {},
        initialEstimate: {},
      },
    },
  ],
]);

export const RECEIVER_NAMES = [...RECEIVERS.keys()].join(', ');

/** The fields that a built-in receiver sets, with the defaults filled in. */
export function equipmentOf(name: string): Partial<Scenario> {
  const equipment = RECEIVERS.get(name);
  if (!equipment) {
    throw new InputError(`receiver must be one of ${RECEIVER_NAMES}; got ${quote(name)}`);
  }
  const fields = Object.entries(equipment.fields) as [keyof Equipment['fields'], unknown][];
  return Object.fromEntries(
    fields.map(([field, value]) => [field, scenarioSchema.shape[field].parse(value)]),
  );
}

/** The name of the built-in receiver whose fields the scenario has unchanged, if there is one. */
export function receiverNameOf(scenario: Scenario): string | undefined {
  return [...RECEIVERS.keys()].find((name) =>
    Object.entries(equipmentOf(name)).every(
      ([field, value]) =>
        JSON.stringify(value) === JSON.stringify(scenario[field as keyof Scenario]),
    ),
  );
}
