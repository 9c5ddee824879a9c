import { useState, type ReactElement } from 'react';
import { skyNotice } from '@shared/scenario/remarks';
import { satelliteId, type SkySettings } from '@shared/scenario/sky';
import { satelliteList, utcOf } from '../fields/conditions';
import { LabelledText } from '../fields/Labelled';
import { SkyField, SkyNotes } from '../fields/SkyField';
import type { DraftProps } from './draft';
import { ListTable } from './ListTable';

export function SkySection({ draft, onChange }: DraftProps): ReactElement {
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
  const problems = [...draft.problems].filter(([path]) => /^(?:startUtc|satellitesOut)/.test(path));

  return (
    <>
      <div className="conditions">
        <SkyField sky={sky} onChange={(chosen) => onChange(draft.with('sky', chosen))} />
        <LabelledText
          label="Satellites out"
          placeholder="Such as G05, G12"
          value={without}
          onChange={changeWithout}
        />
        <LabelledText
          label="Start, UTC"
          placeholder="No date"
          value={start}
          onChange={changeStart}
        />
        <SkyNotes sky={sky} notice={draft.scenario && skyNotice(draft.scenario)} />
      </div>
      {problems.map(([path, message]) => (
        <p key={path} className="problem">
          {path === 'startUtc' ? 'The start' : 'Each satellite'} {message}.
        </p>
      ))}
      {sky.kind === 'circular' ? (
        <ListTable
          draft={draft}
          onChange={onChange}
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
