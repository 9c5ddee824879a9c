import './sky.css';
import type { ReactElement, ReactNode } from 'react';
import { toRadians } from '@shared/units';

/** This is the horizon's radius, in the units of the picture. */
const RADIUS = 82;
const MAX_TRACK_STEP = 25;

interface SkyPoint {
  x: number;
  y: number;
}

function radiusAt(elevationRad: number): number {
  return RADIUS * (1 - elevationRad / (Math.PI / 2));
}

export function skyPointAt(azimuthRad: number, elevationRad: number): SkyPoint {
  const radius = radiusAt(elevationRad);
  return { x: radius * Math.sin(azimuthRad), y: -radius * Math.cos(azimuthRad) };
}

export function svgPoint({ x, y }: SkyPoint): string {
  return `${x.toFixed(1)},${y.toFixed(1)}`;
}

/** Over a pole north swings round, and the whole sky with it. A track breaks off at such a leap. */
export function isLeap(from: SkyPoint, to: SkyPoint): boolean {
  return Math.hypot(to.x - from.x, to.y - from.y) > MAX_TRACK_STEP;
}

/**
 * The background of a sky plot has north up, the zenith in the middle, and the horizon at the rim.
 */
export function SkyDial({
  maskDeg,
  children,
}: {
  maskDeg: number;
  children: ReactNode;
}): ReactElement {
  const maskRadius = radiusAt(toRadians(maskDeg));
  return (
    <svg viewBox="-98 -96 196 192" role="img" aria-label="Sky plot">
      <circle className="mask" r={(RADIUS + maskRadius) / 2} strokeWidth={RADIUS - maskRadius} />
      {[0, 30, 60].map((elevationDeg) => (
        <circle key={elevationDeg} className="ring" r={radiusAt(toRadians(elevationDeg))} />
      ))}
      <path className="ring" d={`M${-RADIUS},0H${RADIUS}M0,${-RADIUS}V${RADIUS}`} />
      {['N', 'E', 'S', 'W'].map((letter, quarter) => (
        <text
          key={letter}
          className="compass"
          dy={3.5}
          {...skyPointAt((quarter * Math.PI) / 2, toRadians(-9))}
        >
          {letter}
        </text>
      ))}
      {[30, 60].map((elevationDeg) => (
        <text
          key={elevationDeg}
          className="elevation"
          {...skyPointAt(2.5, toRadians(elevationDeg))}
        >
          {elevationDeg}°
        </text>
      ))}
      {children}
    </svg>
  );
}
