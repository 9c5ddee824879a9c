/**
 * Named series beside a trajectory, such as a clock bias or a filter's mode. Each gets a plot by
 * itself.
 */

export interface Channel {
  /** Channels of different trajectories that have one id are of one quantity, and share a plot. */
  id: string;
  label: string;
  unit: string;
  /** There is one for each row of the trajectory. */
  values: Float64Array;
  /** The standard deviation of each value, if it was estimated. */
  sigmas?: Float64Array;
}

/** The ids of the channels that Pelorus makes are stored in runs, and never change. */
const DESCRIPTIONS = {
  clockBiasM: { label: 'Clock bias', unit: 'm' },
  clockDriftMps: { label: 'Clock drift', unit: 'm/s' },
  altimeterBiasM: { label: 'Altimeter bias', unit: 'm' },
  satellitesUsed: { label: 'Satellites used', unit: '' },
  hdop: { label: 'HDOP as logged', unit: '' },
  correctionAgeS: { label: 'Age of the corrections', unit: 's' },
  ambiguityRatio: { label: 'Ratio test of the ambiguities', unit: '' },
  performanceIndex: { label: 'Performance index L', unit: '' },
  noiseWeight: { label: 'Weight of the process noise', unit: '' },
  ageWeight: { label: 'Age weight of the covariance', unit: '' },
  // It is 1 where the smoother's second pass diverged, so that the estimate is that of `imm`.
  unsmoothed: { label: 'Left unsmoothed', unit: '' },
  betaNorth: { label: 'Estimated β, north', unit: '1/s' },
  betaEast: { label: 'Estimated β, east', unit: '1/s' },
  betaDown: { label: 'Estimated β, down', unit: '1/s' },
  // These three have the unit of the motion model's qa or qv.
  qNorth: { label: 'Estimated noise density, north', unit: '' },
  qEast: { label: 'Estimated noise density, east', unit: '' },
  qDown: { label: 'Estimated noise density, down', unit: '' },
  qAltimeter: { label: 'Estimated noise density, altimeter', unit: 'm²/s' },
  qClockBias: { label: 'Estimated noise density, clock bias', unit: 'm²/s' },
  qClockDrift: { label: 'Estimated noise density, clock drift', unit: 'm²/s³' },
};

export type ChannelId = keyof typeof DESCRIPTIONS;

/**
 * The states that every filter estimates beside position and velocity, and that a simulation knows.
 */
export const BIAS_CHANNELS = ['clockBiasM', 'clockDriftMps', 'altimeterBiasM'] as const;

const MODE_PREFIX = 'mode';

/**
 * Such a channel is the probability of one motion model of `imm`, and those of a solution sum to 1.
 */
export function isModeChannel({ id }: Pick<Channel, 'id'>): boolean {
  return id.startsWith(MODE_PREFIX);
}

/** An id that is not listed above is its own label, and "modeSharpTurn" is labelled "sharp turn". */
export function makeChannel(id: string, values: Float64Array, sigmas?: Float64Array): Channel {
  const modeName = id.slice(MODE_PREFIX.length).replace(/[A-Z]/g, ' $&').trim().toLowerCase();
  const description = Object.hasOwn(DESCRIPTIONS, id)
    ? DESCRIPTIONS[id as ChannelId]
    : { label: isModeChannel({ id }) ? modeName : id, unit: '' };
  return { id, ...description, values, ...(sigmas && { sigmas }) };
}

export function channelOf(
  { channels }: { channels: Channel[] },
  id: ChannelId,
): Channel | undefined {
  return channels.find((channel) => channel.id === id);
}
