/** After a long silence a filter is too far out to linearise, so it starts afresh. */
import { emptyColumns, mapColumns, type Columns } from '@shared/columns';
import type { InitialEstimate, Recording } from '@shared/run/receiver';
import type { Estimates } from './solutionWriter';

/** The epochs from `first` up to `end`, as a recording of their own. It shares their columns. */
export function stretchOf(
  recording: Recording,
  first: number,
  end: number,
  initialEstimate: InitialEstimate,
): Recording {
  const { firstOfEpoch, kind, satellite, value, standing, reductions } = recording.measurements;
  const [from, to] = [firstOfEpoch[first], firstOfEpoch[end]];
  return {
    ...recording,
    timeS: recording.timeS.subarray(first, end),
    measurements: {
      firstOfEpoch: firstOfEpoch.subarray(first, end + 1).map((index) => index - from),
      kind: kind.subarray(from, to),
      satellite: satellite.subarray(from, to),
      value: value.subarray(from, to),
      standing: standing?.subarray(from, to),
      reductions: reductions && mapColumns(reductions, (column) => column.subarray(from, to)),
    },
    initialEstimate,
    freshStarts: undefined,
  };
}

export function stretchesOf(recording: Recording): Recording[] {
  const { timeS, initialEstimate, freshStarts } = recording;
  if (!freshStarts?.length) return [recording];
  const starts = [{ epoch: 0, estimate: initialEstimate }, ...freshStarts];
  return starts.map(({ epoch, estimate }, i) =>
    stretchOf(recording, epoch, starts.at(i + 1)?.epoch ?? timeS.length, estimate),
  );
}

/** A solution ends at its first divergence, so the stretches after that one are left empty. */
export function joinEstimates(parts: Estimates[]): Estimates {
  if (parts.length === 1) return parts[0];
  const diverged = parts.findIndex(({ divergence }) => divergence);
  const kept = diverged < 0 ? parts : parts.slice(0, diverged + 1);
  const join = <Column extends Float64Array | Uint8Array>(
    Type: new (length: number) => Column,
    columnOf: (part: Estimates) => Column,
  ): Column => {
    const joined = new Type(parts.reduce((length, part) => length + columnOf(part).length, 0));
    // A column of bytes takes this as 0.
    joined.fill(NaN);
    let at = 0;
    for (const column of kept.map(columnOf)) {
      joined.set(column, at);
      at += column.length;
    }
    return joined;
  };
  const joinGroup = <Name extends string>(
    groupOf: (part: Estimates) => Columns<Name>,
  ): Columns<Name> =>
    mapColumns(groupOf(parts[0]), (_, name) => join(Float64Array, (part) => groupOf(part)[name]));

  // The smoother has a column that only some stretches may have.
  const adaptationNames = [...new Set(kept.flatMap(({ adaptation }) => Object.keys(adaptation)))];

  return {
    states: joinGroup((part) => part.states),
    positionCovarianceM2: joinGroup((part) => part.positionCovarianceM2),
    velocityCovarianceM2ps2: joinGroup((part) => part.velocityCovarianceM2ps2),
    biasSigmas: joinGroup((part) => part.biasSigmas),
    residuals: {
      value: join(Float64Array, ({ residuals }) => residuals.value),
      variance: join(Float64Array, ({ residuals }) => residuals.variance),
      fate: join(Uint8Array, ({ residuals }) => residuals.fate),
    },
    adaptation: joinGroup(({ adaptation, states }) => ({
      ...emptyColumns(adaptationNames, states.latRad.length),
      ...adaptation,
    })),
    divergence: diverged < 0 ? null : parts[diverged].divergence,
    ...(parts[0].noFix && { noFix: join(Uint8Array, ({ noFix }) => noFix ?? new Uint8Array()) }),
  };
}
