import L from 'leaflet';
import type { Palette } from '../ui/palette';
import type { ProjectedBasemap } from './basemap';
import { CanvasLayer, createLeafletMap, fitBox, latLngAt } from './leafletMap';
import type { MapModel } from './mapModel';
import { paintAircraft, paintEllipseTrail, paintEstimates, paintTracks } from './paintFlight';
import { paintGrid, paintOutlines, paintPlaces } from './paintGround';
import { worldUnitsPerMetre, type Viewport } from './viewport';

/** `free` is where the user has dragged or zoomed the map. */
export type MapView = 'whole' | 'follow' | 'free';

export interface MapContent {
  model: MapModel;
  basemap: ProjectedBasemap | null;
  palette: Palette;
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
  private readonly flight: CanvasLayer;
  private view: MapView = 'whole';
  /** A zoom that the user chose while following. */
  private followZoom: number | null = null;
  private isFraming = false;
  private epoch = 0;

  constructor(
    container: HTMLElement,
    private content: MapContent,
    private readonly listeners: MapListeners,
  ) {
    this.map = createLeafletMap(container, {});
    L.control.scale({ imperial: false }).addTo(this.map);
    this.ground = new CanvasLayer(this.map, 'ground', this.paintGround);
    this.flight = new CanvasLayer(this.map, 'flight', this.paintFlight);
    this.map.on('dragstart', () => this.setView('free'));
    this.map.on('zoomend', () => this.onZoomed());
    this.map.on('keydown', ({ originalEvent }) => {
      if (originalEvent.key.startsWith('Arrow')) this.setView('free');
    });
  }

  show(content: MapContent): void {
    const isAnotherRun = content.model !== this.content.model;
    this.content = content;
    this.epoch = content.model.replay.playhead.shownEpoch;
    if (isAnotherRun && this.view === 'free') this.setView('whole');
    this.frame();
    this.ground.invalidate();
    this.flight.invalidate();
  }

  setEpoch(epoch: number): void {
    if (epoch === this.epoch) return;
    this.epoch = epoch;
    if (this.view === 'follow') this.frame();
    this.flight.invalidate();
  }

  setView(view: MapView): void {
    this.view = view;
    this.followZoom = null;
    this.frame();
    this.flight.invalidate();
    this.listeners.onViewChange(view);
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

  private readonly paintFlight = (context: CanvasRenderingContext2D, viewport: Viewport): void => {
    const { model, palette } = this.content;
    const { epoch } = this;
    const scene = { context, viewport, palette, model, epoch };
    const magnification =
      this.view === 'follow' ? 1 : model.magnificationAt(viewport.pixelsPerMetre);
    paintEllipseTrail(
      scene,
      magnification,
      magnification > 1 ? model.replay.playhead.lastEpoch : epoch,
    );
    paintTracks(scene, model.solutions);
    paintEstimates(scene, magnification);
    paintAircraft(scene, 1);
    this.listeners.onMagnificationChange(magnification);
  };
}
