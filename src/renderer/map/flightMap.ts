import L from 'leaflet';
import type { Sky } from '@shared/sky/sky';
import type { Palette } from '../ui/palette';
import type { ProjectedBasemap } from './basemap';
import { CanvasLayer, createLeafletMap, fitBox, latLngAt } from './leafletMap';
import type { MapModel } from './mapModel';
import {
  paintAircraft,
  paintEllipseTrail,
  paintEstimates,
  paintRampedTrack,
  paintTracks,
} from './paintFlight';
import { paintGrid, paintOutlines, paintPlaces } from './paintGround';
import { paintShading } from './paintShading';
import type { RampedTrack, ShadingKind } from './ramps';
import { worldUnitsPerMetre, type Viewport } from './viewport';

/** `free` is where the user has dragged or zoomed the map. */
export type MapView = 'whole' | 'follow' | 'free';

export interface MapContent {
  model: MapModel;
  basemap: ProjectedBasemap | null;
  palette: Palette;
}

export interface LayeredContent extends MapContent {
  /** Tracks that are coloured by a scale, in place of the plain ones. */
  ramped: RampedTrack[] | null;
  shading: { kind: ShadingKind; sky: Sky } | null;
}

export interface MapListeners {
  onViewChange: (view: MapView) => void;
  onMagnificationChange: (factor: number) => void;
}

const WHOLE_FLIGHT_PADDING_PX = 44;
const FOLLOW_ZOOM_STEP = 0.5;

/** The main map: paints the replay, and keeps the whole flight or the aircraft in view. */
export class FlightMap {
  private readonly map: L.Map;
  private readonly ground: CanvasLayer;
  private readonly shade: CanvasLayer;
  private readonly flight: CanvasLayer;
  private tiles: L.TileLayer | undefined;
  private view: MapView = 'whole';
  /** A zoom that the user chose while following. */
  private followZoom: number | null = null;
  private isFraming = false;
  private epoch = 0;

  constructor(
    container: HTMLElement,
    private content: LayeredContent,
    private readonly listeners: MapListeners,
  ) {
    this.map = createLeafletMap(container, {});
    L.control.scale({ imperial: false }).addTo(this.map);
    // Tiles are another site's pictures, which a browser will not let a page save.
    this.map.getPane('mapPane')?.setAttribute('data-screen-only', '');
    this.map.zoomControl.getContainer()?.setAttribute('data-screen-only', '');
    this.ground = new CanvasLayer(this.map, 'ground', this.paintGround);
    this.shade = new CanvasLayer(this.map, 'shade', this.paintShade);
    this.flight = new CanvasLayer(this.map, 'flight', this.paintFlight);
    this.map.on('dragstart', () => this.setView('free'));
    this.map.on('zoomend', () => this.onZoomed());
    this.map.on('keydown', ({ originalEvent }) => {
      if (originalEvent.key.startsWith('Arrow')) this.setView('free');
    });
  }

  show(content: LayeredContent): void {
    const isAnotherRun = content.model.replay.id !== this.content.model.replay.id;
    this.content = content;
    this.epoch = content.model.replay.playhead.shownEpoch;
    if (isAnotherRun && this.view === 'free') this.setView('whole');
    this.frame();
    this.ground.invalidate();
    this.shade.invalidate();
    this.flight.invalidate();
  }

  setEpoch(epoch: number): void {
    if (epoch === this.epoch) return;
    this.epoch = epoch;
    if (this.view === 'follow') this.frame();
    if (this.content.shading) this.shade.invalidate();
    this.flight.invalidate();
  }

  setView(view: MapView): void {
    this.view = view;
    this.followZoom = null;
    this.frame();
    this.flight.invalidate();
    this.listeners.onViewChange(view);
  }

  /** Tiles cover the offline map, which shows through wherever they fail to load. */
  setTiles(tileUrl: string): void {
    this.tiles?.remove();
    const options: L.TileLayerOptions = {
      maxZoom: 21,
      maxNativeZoom: 18,
      referrerPolicy: 'origin',
    };
    this.tiles = tileUrl === '' ? undefined : L.tileLayer(tileUrl, options).addTo(this.map);
  }

  resize(): void {
    this.map.invalidateSize({ animate: false });
    this.frame();
  }

  destroy(): void {
    this.map.remove();
  }

  private onZoomed(): void {
    if (this.isFraming) return;
    if (this.view !== 'follow') {
      this.setView('free');
      return;
    }
    this.followZoom = this.map.getZoom();
    this.frame();
  }

  private frame(): void {
    const { map, epoch } = this;
    const { model } = this.content;
    this.isFraming = true;
    if (this.view === 'whole') fitBox(map, model.box, WHOLE_FLIGHT_PADDING_PX);
    if (this.view === 'follow') {
      const centre = latLngAt(model.truth.x[epoch], model.truth.y[epoch]);
      map.setView(centre, this.followZoom ?? this.zoomToFitEllipses(), { animate: false });
    }
    this.isFraming = false;
  }

  /** In steps, so that between them an ellipse is seen to grow. */
  private zoomToFitEllipses(): number {
    const { model } = this.content;
    const { x: widthPx, y: heightPx } = this.map.getSize();
    const reach = model.reachAroundM(this.epoch) * worldUnitsPerMetre(model.truth.y[this.epoch]);
    const worldPx = Math.min(widthPx, heightPx) / 2 / reach;
    return FOLLOW_ZOOM_STEP * Math.floor(L.CRS.EPSG3857.zoom(worldPx) / FOLLOW_ZOOM_STEP);
  }

  private readonly paintGround = (context: CanvasRenderingContext2D, viewport: Viewport): void => {
    const { basemap, palette } = this.content;
    paintOutlines(context, viewport, basemap, palette);
    paintGrid(context, viewport, palette);
    if (basemap) paintPlaces(context, viewport, basemap, palette);
  };

  private readonly paintShade = (context: CanvasRenderingContext2D, viewport: Viewport): void => {
    const { model, palette, shading } = this.content;
    if (shading)
      paintShading(
        { context, viewport, palette, model, epoch: this.epoch },
        shading.kind,
        shading.sky,
      );
  };

  private readonly paintFlight = (context: CanvasRenderingContext2D, viewport: Viewport): void => {
    const { model, palette, ramped } = this.content;
    const { epoch } = this;
    const scene = { context, viewport, palette, model, epoch };
    const magnification =
      this.view === 'follow' ? 1 : model.magnificationAt(viewport.pixelsPerMetre);
    paintEllipseTrail(
      scene,
      magnification,
      magnification > 1 ? model.replay.playhead.lastEpoch : epoch,
    );
    paintTracks(scene, ramped ? [] : model.solutions);
    for (const { line, steps } of ramped ?? []) paintRampedTrack(scene, line, steps);
    paintEstimates(scene, magnification);
    paintAircraft(scene, 1);
    this.listeners.onMagnificationChange(magnification);
  };
}
