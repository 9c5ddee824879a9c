import { BookOpenCheck, Dices, Grid3x3, Timer, type LucideIcon } from 'lucide-react';
import type { ExperimentKind } from '@shared/experiments/experiment';

interface KindLook {
  icon: LucideIcon;
  /** A sentence on what this kind of experiment tells. */
  purpose: string;
}

export const KIND_LOOKS: Record<ExperimentKind, KindLook> = {
  montecarlo: {
    icon: Dices,
    purpose: 'Fly one flight on many seeds, to tell a good filter from a lucky draw.',
  },
  sweep: {
    icon: Grid3x3,
    purpose:
      'Vary one or two parameters of a filter or of the flight, and see which values do best.',
  },
  study: {
    icon: BookOpenCheck,
    purpose: 'Rerun Kruczynski’s 21 cases and sweeps, with each printed figure beside ours.',
  },
  allan: {
    icon: Timer,
    purpose: 'Measure the stability of the simulated clocks against what their noise should give.',
  },
};

export const EXPERIMENT_KINDS = Object.keys(KIND_LOOKS) as ExperimentKind[];
