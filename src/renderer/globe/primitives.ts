import { Cartesian3, Color, Material, type Polyline, type PolylineCollection } from 'cesium';
import type { Vector3 } from '@shared/geodesy/vector';

export function cartesian({ x, y, z }: Vector3): Cartesian3 {
  return new Cartesian3(x, y, z);
}

/** A line with gaps in it, which Cesium can only draw as several. */
export class BrokenLine {
  private readonly pieces: Polyline[] = [];

  constructor(
    private readonly lines: PolylineCollection,
    private readonly cssColor: string,
    private readonly width: number,
    private readonly dashesPx: readonly number[],
  ) {}

  show(segments: Cartesian3[][]): void {
    while (this.pieces.length < segments.length) {
      this.pieces.push(addLine(this.lines, this.cssColor, this.width, this.dashesPx));
    }
    for (const [index, piece] of this.pieces.entries()) piece.positions = segments.at(index) ?? [];
  }
}

/** Cesium takes dashes as a mask of 16 bits, which are a pixel each by default. */
function dashMaskOf(dashesPx: readonly number[]): number {
  const bits = dashesPx.map((lengthPx, index) => (index % 2 === 0 ? '1' : '0').repeat(lengthPx));
  return parseInt(''.padEnd(16, bits.join('')), 2);
}

export function addLine(
  lines: PolylineCollection,
  cssColor: string,
  width: number,
  dashesPx: readonly number[] = [],
): Polyline {
  const color = Color.fromCssColorString(cssColor);
  const material =
    dashesPx.length === 0
      ? Material.fromType('Color', { color })
      : Material.fromType('PolylineDash', { color, dashPattern: dashMaskOf(dashesPx) });
  return lines.add({ width, material });
}
