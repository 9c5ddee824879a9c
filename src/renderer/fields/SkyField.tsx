import { FolderOpen } from 'lucide-react';
import { useEffect, useEffectEvent, useRef, useState, type ReactElement } from 'react';
import { messageOf } from '@shared/errors';
import { CONSTELLATIONS } from '@shared/scenario/constellations';
import type { SkySettings } from '@shared/scenario/sky';
import { skyTitle } from '@shared/scenario/skyFacts';
import { api } from '../api/client';
import { useSkies } from '../files/openedFiles';
import { keepSky } from '../files/openFiles';
import { IconButton } from '../ui/buttons';
import { chooseFiles } from '../ui/files';
import { LabelledSelect } from './Labelled';

interface SkyFieldProps {
  sky: SkySettings;
  onChange: (sky: SkySettings) => void;
}

/**
 * Chooses a built-in sky or an opened one. A sky file that is opened while this is visible is
 * chosen.
 */
export function SkyField({ sky, onChange }: SkyFieldProps): ReactElement {
  const { skies: loaded } = useSkies();
  const [problem, setProblem] = useState<string | null>(null);
  const [first] = useState(sky);
  const field = useRef<HTMLDivElement>(null);
  // A dialog that waits beneath another keeps its own sky.
  const choose = useEffectEvent((opened: SkySettings) => {
    if (field.current?.checkVisibility({ visibilityProperty: true })) onChange(opened);
  });
  useEffect(() => useSkies.subscribe(({ skies }) => choose(skies[skies.length - 1].sky)), []);

  const all = [...CONSTELLATIONS.values(), first, ...loaded.map((each) => each.sky), sky];
  const choices = new Map(all.map((each) => [skyTitle(each), each]));
  const open = async (): Promise<void> => {
    const file = (await chooseFiles()).at(0);
    if (file) keepSky(await api.readFile(file, {}), file.name);
    setProblem(null);
  };
  return (
    <div ref={field} className="sky-field">
      <LabelledSelect
        label="Sky"
        choices={[...choices].map(([title, each]) => [
          title,
          `${title} (${each.satellites.length})`,
        ])}
        value={skyTitle(sky)}
        onChange={(title) => onChange(choices.get(title) ?? sky)}
      />
      <IconButton
        icon={FolderOpen}
        label="Open an almanac, element sets or a navigation file"
        onClick={() => void open().catch((error: unknown) => setProblem(messageOf(error)))}
      />
      {problem && (
        <p className="problem" role="alert">
          {problem}
        </p>
      )}
    </div>
  );
}

/** Says what was left out of the sky's file, and whether it suits the date. */
export function SkyNotes({
  sky,
  notice,
}: {
  sky: SkySettings;
  notice: string | undefined;
}): ReactElement {
  const notes = useSkies(({ skies }) => skies.find((each) => each.sky === sky)?.notes);
  return (
    <p className="sky-notes muted">
      <span className={sky.kind === 'circular' ? undefined : 'warning'}>{notice}</span>{' '}
      {notes?.join(' ')}
    </p>
  );
}
