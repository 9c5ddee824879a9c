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
  ) {}

  show(stretches: Cartesian3[][]): void {
    while (this.pieces.length < stretches.length) {
      this.pieces.push(addLine(this.lines, this.cssColor, this.width));
    }
    for (const [index, piece] of this.pieces.entries()) piece.positions = stretches.at(index) ?? [];
  }
}

export function addLine(lines: PolylineCollection, cssColor: string, width: number): Polyline {
  return lines.add({
    width,
    material: Material.fromType('Color', { color: Color.fromCssColorString(cssColor) }),
  });
}
