import { useState, type ReactElement } from 'react';
import { isSameData } from '@shared/sameData';
import { CONSTELLATIONS } from '@shared/scenario/constellations';
import { satelliteId, type SkySettings } from '@shared/scenario/sky';
import { skyNotice } from '@shared/scenario/skyFacts';
import { satelliteList, utcOf } from '../fields/conditions';
import { LabelledText } from '../fields/Labelled';
import { SkyField, SkyNotes } from '../fields/SkyField';
import { useAskFirst } from '../ui/Dialog';
import type { DraftProps } from './draft';
import { ListTable } from './ListTable';

function sentenceOf(path: string, message: string): string {
  if (path === 'startUtc') return `The start ${message}.`;
  return path === 'satellitesOut' ? message : `Each satellite ${message}.`;
}

export function SkySection(props: DraftProps): ReactElement {
  const { draft, onChange } = props;
  const askFirst = useAskFirst();
  const sky = draft.part('sky') as SkySettings;
  const [start, setStart] = useState(() => String(draft.cell('startUtc') ?? ''));
  const [without, setWithout] = useState(() => draft.list('satellitesOut').join(', '));
  const changeStart = (text: string): void => {
    setStart(text);
    onChange(draft.with('startUtc', text.trim() === '' ? undefined : (utcOf(text) ?? text)));
  };
  const changeWithout = (text: string): void => {
    setWithout(text);
    onChange(draft.with('satellitesOut', satelliteList(text)));
  };
  const chooseSky = (chosen: SkySettings): void => {
    const replace = (): void => onChange(draft.with('sky', chosen));
    const isBuiltIn = [...CONSTELLATIONS.values()].some((each) => isSameData(each, sky));
    if (sky.kind !== 'circular' || isBuiltIn) replace();
    else askFirst(replace, 'The sky that you chose will replace your table of satellites.');
  };
  const problems = [...draft.problems].filter(([path]) => /^(?:startUtc|satellitesOut)/.test(path));

  return (
    <>
      <div className="conditions">
        <SkyField sky={sky} onChange={chooseSky} />
        <LabelledText
          label="Satellites out"
          placeholder="Such as G05, G12"
          value={without}
          isWrong={draft.hasProblemUnder('satellitesOut')}
          onChange={changeWithout}
        />
        <LabelledText
          label="Start, UTC"
          placeholder="No date"
          value={start}
          isWrong={draft.hasProblemUnder('startUtc')}
          onChange={changeStart}
        />
        <SkyNotes sky={sky} notice={draft.scenario && skyNotice(draft.scenario)} />
      </div>
      {problems.map(([path, message]) => (
        <p key={path} className="problem">
          {sentenceOf(path, message)}
        </p>
      ))}
      {sky.kind === 'circular' ? (
        <ListTable
          {...props}
          path="sky.satellites"
          itemName="satellite"
          newItem={{ ...sky.satellites.at(-1), id: satelliteId('G', sky.satellites.length + 1) }}
        />
      ) : (
        <p>
          The orbits of {sky.file}: {sky.satellites.map(({ id }) => id).join(' ')}
        </p>
      )}
    </>
  );
}
