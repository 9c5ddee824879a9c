/** The way into the filters: a receiver's observations go in, and a filter's estimates come out. */
import { emptyColumns, mapColumns, type Columns } from '@shared/columns';
import type { Earth } from '@shared/geodesy/earth';
import { BIAS_CHANNELS, makeChannel } from '@shared/run/channels';
import type { Receiver } from '@shared/run/receiver';
import type { Solution } from '@shared/run/solution';
import { parseFilter } from './catalog';
import { filterInputOf, innovationsByRow, segmentOf, type FilterInput } from './filterInput';
import type { FilterOutput } from './filterOutput';
import type { ImmCache } from './imm/immFilter';

export type Estimates = Omit<Solution, 'name' | 'source' | 'status'>;

/**
 * Gives a function that runs a filter, named by text such as "case-21" or "imm:gate=off". All the
 * filters that it runs share one list of measurements, and `smoother` reuses the work of `imm`.
 */
export function solverFor(receiver: Receiver, earth: Earth): (filter: string) => Estimates {
  const input = filterInputOf(receiver, earth);
  const segments = splitAtRestarts(input, receiver.restarts);
  const caches = segments.map((): ImmCache => new Map());
  return (filter) => {
    const run = parseFilter(filter);
    const output = joinOutputs(segments.map((segment, i) => run(segment, caches[i])));
    const { biases, biasSigmas, diagnostics, innovations, ...rest } = output;
    return {
      timeS: receiver.timeS,
      ...rest,
      channels: [
        ...BIAS_CHANNELS.map((id) => makeChannel(id, biases[id], biasSigmas[id])),
        ...Object.entries(diagnostics).map(([id, values]) => makeChannel(id, values)),
      ],
      innovations: innovationsByRow(receiver, input.measurements, innovations),
    };
  };
}

/** After a long outage the estimate is too far off to linearise about, so a new filter takes over. */
function splitAtRestarts(input: FilterInput, restarts: Receiver['restarts']): FilterInput[] {
  if (restarts.length === 0) return [input];
  const starts = [{ epoch: 0, estimate: input.initialEstimate }, ...restarts];
  return starts.map(({ epoch, estimate }, i) =>
    segmentOf(input, epoch, starts.at(i + 1)?.epoch ?? input.timeS.length, estimate),
  );
}

/** A solution ends at its first divergence, so the segments after that one are left empty. */
export function joinOutputs(segments: FilterOutput[]): FilterOutput {
  if (segments.length === 1) return segments[0];
  const diverged = segments.findIndex(({ divergence }) => divergence);
  const kept = diverged < 0 ? segments : segments.slice(0, diverged + 1);
  const join = <Column extends Float64Array | Uint8Array>(
    Type: new (length: number) => Column,
    columnOf: (segment: FilterOutput) => Column,
  ): Column => {
    const joined = new Type(segments.reduce((length, each) => length + columnOf(each).length, 0));
    // A column of bytes stores NaN as 0.
    joined.fill(NaN);
    let offset = 0;
    for (const column of kept.map(columnOf)) {
      joined.set(column, offset);
      offset += column.length;
    }
    return joined;
  };
  const joinGroup = <Name extends string>(
    groupOf: (segment: FilterOutput) => Columns<Name>,
  ): Columns<Name> =>
    mapColumns(groupOf(segments[0]), (_, name) =>
      join(Float64Array, (segment) => groupOf(segment)[name]),
    );

  // The smoother's `unsmoothed` column may be in only some of the segments.
  const diagnosticIds = [...new Set(kept.flatMap(({ diagnostics }) => Object.keys(diagnostics)))];

  return {
    track: joinGroup(({ track }) => track),
    positionCovarianceM2: joinGroup(({ positionCovarianceM2 }) => positionCovarianceM2),
    velocityCovarianceM2ps2: joinGroup(({ velocityCovarianceM2ps2 }) => velocityCovarianceM2ps2),
    biases: joinGroup(({ biases }) => biases),
    biasSigmas: joinGroup(({ biasSigmas }) => biasSigmas),
    innovations: {
      value: join(Float64Array, ({ innovations }) => innovations.value),
      variance: join(Float64Array, ({ innovations }) => innovations.variance),
      usage: join(Uint8Array, ({ innovations }) => innovations.usage),
    },
    diagnostics: joinGroup(({ diagnostics, track }) => ({
      ...emptyColumns(diagnosticIds, track.latRad.length),
      ...diagnostics,
    })),
    divergence: diverged < 0 ? null : segments[diverged].divergence,
    ...(segments[0].noFix && { noFix: join(Uint8Array, ({ noFix }) => noFix ?? new Uint8Array()) }),
  };
}
