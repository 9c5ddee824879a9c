import { Cartesian3, Color, Material, type Polyline, type PolylineCollection } from 'cesium';
import type { Vector3 } from '@shared/geodesy/vector';

export function cartesian({ x, y, z }: Vector3): Cartesian3 {
  return new Cartesian3(x, y, z);
}

export function addLine(lines: PolylineCollection, cssColor: string, width: number): Polyline {
  return lines.add({
    width,
    material: Material.fromType('Color', { color: Color.fromCssColorString(cssColor) }),
  });
}
