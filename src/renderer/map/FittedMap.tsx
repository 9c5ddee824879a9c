import { Scan } from 'lucide-react';
import { useEffect, useEffectEvent, useRef, type ReactElement, type ReactNode } from 'react';
import { IconButton } from '../ui/buttons';
import { useResize } from '../ui/lifecycle';
import { usePalette } from '../ui/palette';
import { useAtlas } from './basemap';
import type { Ground } from './paintGround';

interface Fitting<Content> {
  show(content: Content & Ground): void;
  fit(): void;
  destroy(): void;
}

interface FittedMapProps<Content> {
  /** This names what the map shows, such as "route". */
  subject: string;
  create: (container: HTMLElement) => Fitting<Content>;
  content: Content;
  children?: ReactNode;
}

/** A map in a dialog, which shows the whole of what it is given. */
export function FittedMap<Content>(props: FittedMapProps<Content>): ReactElement {
  const { subject, content, children } = props;
  const container = useRef<HTMLDivElement>(null);
  const map = useRef<Fitting<Content>>(null);
  const atlas = useAtlas();
  const palette = usePalette();
  const create = useEffectEvent(props.create);

  useEffect(() => {
    if (!container.current) return undefined;
    const created = create(container.current);
    map.current = created;
    return () => created.destroy();
  }, []);
  // The dialog has no size until it is shown.
  useResize(container, () => map.current?.fit());
  useEffect(() => map.current?.show({ ...content, atlas, palette }), [content, atlas, palette]);

  return (
    <div className="fitted-map">
      <div
        ref={container}
        className="fill map"
        role="application"
        aria-label={`Map of the ${subject}`}
      />
      <IconButton
        icon={Scan}
        label={`Show the whole ${subject}`}
        onClick={() => map.current?.fit()}
      />
      {children}
    </div>
  );
}
