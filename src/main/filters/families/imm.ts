import type * as z from 'zod';
import { choice, group, onlyWhen, quantity, quantityOr } from '@shared/fields';
import { configureFilter, defineFamily } from '../family';
import { runImm, type ImmDesign } from '../imm/immFilter';
import { modesOf } from '../imm/modes';
import { PRESETS } from '../presets';
import { smoothImm } from '../smoothing/immSmoother';
import { smooth } from '../smoothing/smoother';
import { gyro, STUDY_FAMILIES } from './study';

const fields = {
  gate: quantityOr(
    'off',
    25,
    '',
    [4, 1e6],
    'Innovation gate: the NIS above which a measurement is rejected',
  ),
  qv: quantity(4e-6, 'm²/s³', [1e-9, 1e-3], 'Spectral density of the velocity noise in cruise'),
  qa: quantity(
    0.1,
    'm²/s⁵',
    [1e-3, 100],
    'Spectral density of the acceleration noise in manoeuvres',
  ),
  cruiseTime: quantity(7000, 's', [10, 1e6], 'Mean length of a cruise'),
  gyro,
};

function designOf(settings: z.output<z.ZodObject<typeof fields>>): ImmDesign {
  return {
    modes: modesOf(settings),
    gate: settings.gate === 'off' ? Infinity : settings.gate,
    usesGyro: settings.gyro === 'use',
  };
}

export const imm = defineFamily({
  name: 'imm',
  description: 'Interacting multiple models, with fault detection and exclusion',
  parameters: group(fields),
  make: (input, settings, cache) => runImm(input, designOf(settings), cache).output,
});

const ofImm = { choice: 'of', words: ['imm'] };
const studyFilters = [...PRESETS, ...STUDY_FAMILIES].map(({ name }) => name);

export const smoother = defineFamily({
  name: 'smoother',
  description: 'The best track after the flight, from all of its measurements',
  parameters: group({
    of: choice(
      ['imm', ...studyFilters],
      'The filter to smooth: imm, or a case or family of the study',
    ),
    gate: onlyWhen(ofImm, fields.gate),
    qv: onlyWhen(ofImm, fields.qv),
    qa: onlyWhen(ofImm, fields.qa),
    cruiseTime: onlyWhen(ofImm, fields.cruiseTime),
    gyro,
  }),
  make(input, settings, cache) {
    if (settings.of === 'imm') return smoothImm(input, designOf(settings), cache);
    const design = configureFilter(`${settings.of}:gyro=${settings.gyro}`, STUDY_FAMILIES);
    return smooth(input, () => design(input));
  },
});
