import './map.css';
import { ImageDown, Layers } from 'lucide-react';
import { useMemo, useRef, type ReactElement } from 'react';
import { seconds } from '@shared/format';
import { skyUnder } from '@shared/insight/whatIf';
import { followsTruth, hasSky } from '@shared/run/run';
import { useKey } from '../keys/useKey';
import { Panel } from '../layout/Panel';
import { usePreferences } from '../state/preferences';
import type { Replay, ReplayProps } from '../state/replay';
import { useWhatIfRun } from '../state/useWhatIfRun';
import { useChoice, useView } from '../state/view';
import { summaryOf } from '../state/workspace';
import { IconButton, Popover } from '../ui/buttons';
import { RadioGroup, Segmented } from '../ui/choices';
import { savePicture } from '../ui/files';
import { usePalette } from '../ui/palette';
import { useAtlas } from './basemap';
import { MapLegend } from './MapLegend';
import { MapModel } from './mapModel';
import { Overview } from './Overview';
import { coloringsOf, rampedTracks } from './ramps';
import { useFlightMap } from './useFlightMap';

const SHADINGS = { none: 'None', satellites: 'Satellites in view', gdop: 'GDOP at the playhead' };

function wholeOf({ run, isStation }: Replay): string {
  if (isStation) return 'Scatter';
  return followsTruth(run) ? 'Whole flight' : 'Whole track';
}

export function MapPanel({ replay }: ReplayProps): ReactElement {
  const picture = useRef<HTMLDivElement>(null);
  const container = useRef<HTMLDivElement>(null);
  const [wantedColoring, setColoring] = useChoice('trackColoring');
  const colorings = coloringsOf(replay);
  const coloring = wantedColoring in colorings ? wantedColoring : 'solution';
  const [wantedShading, setShadingKind] = useChoice('shading');
  const shadingKind = replay.run.sky ? wantedShading : 'none';
  const tileCredit = usePreferences(({ tileUrl, tileCredit }) => tileUrl && tileCredit);
  const whatIf = useView((state) => state.whatIf);
  const atlas = useAtlas();
  const palette = usePalette();

  const model = useMemo(() => new MapModel(replay), [replay]);
  const gdop = (useWhatIfRun(replay.run) ?? replay.run).sky?.geometry.gdop;
  const ramped = useMemo(() => rampedTracks(model, coloring, gdop), [model, coloring, gdop]);
  const content = useMemo(() => {
    const { run } = model.replay;
    const shading =
      shadingKind === 'none' || !hasSky(run)
        ? null
        : { kind: shadingKind, sky: whatIf ? skyUnder(run, whatIf) : run.sky };
    return { model, atlas, palette, ramped: ramped?.tracks ?? null, shading };
  }, [model, atlas, palette, ramped, shadingKind, whatIf]);
  const { view, magnification, setView } = useFlightMap(container, content);
  useKey('follow', () => setView(view === 'follow' ? 'whole' : 'follow'));

  const save = (): void => {
    const { timeS, shownEpoch } = replay.playhead;
    const title = `${summaryOf(replay).name}, at ${seconds(timeS[shownEpoch])}`;
    if (picture.current) savePicture(picture.current, `run-${replay.id}-map.png`, title, palette);
  };
  const tools = (
    <>
      <Segmented
        label="Map view"
        choices={{ whole: wholeOf(replay), follow: 'Follow' }}
        value={view === 'free' ? null : view}
        onChoose={setView}
      />
      <Popover icon={Layers} label="Map layers">
        {coloring in colorings && (
          <RadioGroup
            legend="Track colour"
            choices={colorings}
            value={coloring}
            onChoose={setColoring}
          />
        )}
        {replay.run.sky ? (
          <RadioGroup
            legend="Ground shading"
            choices={SHADINGS}
            value={shadingKind}
            onChoose={setShadingKind}
          />
        ) : (
          <p className="muted map-no-shading">
            This run has no sky, so the ground cannot be shaded.
          </p>
        )}
      </Popover>
      <IconButton icon={ImageDown} label="Save the map as PNG" onClick={save} />
    </>
  );
  return (
    <Panel title="Map" tools={tools}>
      <div ref={picture} className="fill">
        <div
          ref={container}
          className="fill map"
          role="application"
          aria-label={followsTruth(replay.run) ? 'Map of the flight' : 'Map of the receiver'}
        />
        <MapLegend
          model={model}
          magnification={magnification}
          trackRamp={ramped?.ramp}
          shading={shadingKind}
        />
        {view !== 'whole' && !replay.isStation && (
          <Overview model={model} atlas={atlas} palette={palette} />
        )}
        <p className="map-credit">
          {model.projection.isCylindrical
            ? tileCredit && `${tileCredit} · `
            : 'Polar stereographic · '}
          Natural Earth · GeoNames · Leaflet
        </p>
      </div>
    </Panel>
  );
}
