import L from 'leaflet';
import type { Sky } from '@shared/sky/sky';
import type { MapPlace, ShadingKind } from '../state/view';
import { CanvasLayer, CLOSEST_ZOOM, latLngAt, LeafletMap, type Painter } from './leafletMap';
import type { MapModel } from './mapModel';
import { paintGround, type Ground } from './paintGround';
import { paintErrorLabels, paintEstimates, paintVehicle } from './paintMarkers';
import { paintShading } from './paintShading';
import {
  paintEllipseTrail,
  paintRampedTracks,
  paintScatter,
  paintTracks,
  type FlightScene,
} from './paintTracks';
import type { RampedTrack } from './ramps';
import type { Viewport } from './viewport';

export type MapView = MapPlace['view'];

export interface MapContent extends Ground {
  model: MapModel;
}

export interface LayeredContent extends MapContent {
  /** These tracks are coloured by a scale, and are drawn in place of the solutions' own. */
  ramped: RampedTrack[] | null;
  shading: { kind: ShadingKind; sky: Sky } | null;
}

export interface MapListeners {
  onPlaceChange: (place: MapPlace) => void;
  onMagnificationChange: (factor: number) => void;
}

const WHOLE_FLIGHT_PADDING_PX = 44;
const STATION_PADDING_PX = 12;
const LEGEND_ROOM_PX = 130;
const FOLLOW_ZOOM_STEP = 0.5;
/** In a close view the symbol shrinks, so as not to hide the small ellipse of a good solution. */
const CLOSE_VEHICLE_SIZE = 0.7;

/** The main map paints a replay, and keeps either the whole path or the vehicle in view. */
export class FlightMap {
  place: MapPlace = { view: 'whole' };
  private readonly map: LeafletMap;
  private readonly ground: CanvasLayer;
  private readonly shade: CanvasLayer;
  private readonly trails: CanvasLayer;
  private readonly flight: CanvasLayer;
  private tiles: L.TileLayer | undefined;
  private isFraming = false;
  private epoch = 0;
  private magnification = 1;

  constructor(
    container: HTMLElement,
    private content: LayeredContent,
    private readonly listeners: MapListeners,
  ) {
    this.map = new LeafletMap(container, {});
    L.control.scale({ imperial: false }).addTo(this.map);
    // Tiles are another site's pictures, which a browser will not let a page save.
    this.map.getPane('mapPane')?.setAttribute('data-screen-only', '');
    this.map.zoomControl.getContainer()?.setAttribute('data-screen-only', '');
    this.ground = new CanvasLayer(this.map, 'ground', this.paintGround);
    this.shade = new CanvasLayer(this.map, 'shade', this.paintShade);
    this.trails = new CanvasLayer(this.map, 'trails', this.paintTrails);
    this.flight = new CanvasLayer(this.map, 'flight', this.paintFlight);
    this.map.on('dragstart', () => this.setView('free'));
    this.map.on('moveend', () => {
      if (this.place.view === 'free' && !this.isFraming) this.setView('free');
    });
    this.map.on('zoomend', () => this.onZoomed());
    this.map.on('keydown', ({ originalEvent }) => {
      if (originalEvent.key.startsWith('Arrow')) this.setView('free');
    });
  }

  show(content: LayeredContent, place: MapPlace): void {
    this.content = content;
    this.map.projection = content.model.projection;
    this.epoch = content.model.replay.playhead.shownEpoch;
    this.shade.setEmpty(content.shading === null);
    this.setPlace(place);
    for (const layer of [this.ground, this.shade, this.trails, this.flight]) layer.invalidate();
  }

  setEpoch(epoch: number): void {
    if (epoch === this.epoch) return;
    this.epoch = epoch;
    if (this.place.view === 'follow') this.frame();
    if (this.content.shading) this.shade.invalidate();
    if (this.magnification === 1 && !this.content.model.replay.isStation) this.trails.invalidate();
    this.flight.invalidate();
  }

  setView(view: MapView): void {
    const { lat, lng } = this.map.getCenter();
    this.setPlace(
      view === 'free' ? { view, centre: [lat, lng], zoom: this.map.getZoom() } : { view },
    );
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
    this.isFraming = true;
    this.map.invalidateSize({ animate: false });
    this.frame();
  }

  destroy(): void {
    this.map.remove();
  }

  private setPlace(place: MapPlace): void {
    this.place = place;
    this.frame();
    this.trails.invalidate();
    this.flight.invalidate();
    this.listeners.onPlaceChange(place);
  }

  private onZoomed(): void {
    if (this.isFraming) return;
    if (this.place.view === 'follow') this.setPlace({ view: 'follow', zoom: this.map.getZoom() });
    else this.setView('free');
  }

  private frame(): void {
    const { map, epoch, place } = this;
    const { model } = this.content;
    this.isFraming = true;
    if (place.view === 'whole') {
      const legendPx = Math.min(LEGEND_ROOM_PX, map.getSize().y / 3);
      if (model.replay.isStation) {
        map.fitBox(model.box, STATION_PADDING_PX, legendPx / 2, CLOSEST_ZOOM);
      } else map.fitBox(model.box, WHOLE_FLIGHT_PADDING_PX, legendPx);
    }
    if (place.view === 'follow') {
      const centre = latLngAt(model.path.x[epoch], model.path.y[epoch]);
      map.setView(centre, place.zoom ?? this.zoomToFitEllipses(), { animate: false });
    }
    // Setting the view that the map has already would stop a drag that is under way.
    if (
      place.view === 'free' &&
      !(map.getCenter().equals(place.centre, 0) && map.getZoom() === place.zoom)
    ) {
      map.setView(place.centre, place.zoom, { animate: false });
    }
    this.isFraming = false;
  }

  /** The zoom changes in steps, so that between them an ellipse is seen to grow. */
  private zoomToFitEllipses(): number {
    const { model } = this.content;
    const { x: widthPx, y: heightPx } = this.map.getSize();
    const { x, y } = model.path;
    const unitsPerMetre = model.projection.unitsPerMetreAt(x[this.epoch], y[this.epoch]);
    const reach = model.reachAroundM(this.epoch) * unitsPerMetre;
    const worldPx = Math.min(widthPx, heightPx) / 2 / reach;
    return FOLLOW_ZOOM_STEP * Math.floor(L.CRS.EPSG3857.zoom(worldPx) / FOLLOW_ZOOM_STEP);
  }

  private readonly paintGround: Painter = (context, viewport) => {
    paintGround(context, viewport, this.content);
  };

  private readonly paintShade: Painter = (context, viewport) => {
    const { shading } = this.content;
    if (shading) paintShading(this.sceneOn(context, viewport), shading.kind, shading.sky);
  };

  /**
   * From afar the trails cover the whole run, so a seek need not repaint them. Close up, they end
   * at the playhead.
   */
  private readonly paintTrails: Painter = (context, viewport) => {
    const { model, ramped } = this.content;
    const scene = this.sceneOn(context, viewport);
    const magnification = this.magnificationIn(viewport);
    const { timeS, lastEpoch } = model.replay.playhead;
    const untilS = timeS[magnification > 1 ? lastEpoch : this.epoch];
    if (model.replay.isStation) {
      paintScatter(scene);
    } else {
      paintEllipseTrail(scene, magnification, untilS);
      paintTracks(scene, ramped ? [] : model.solutions, untilS);
      if (ramped) paintRampedTracks(scene, ramped);
    }
    if (magnification === this.magnification) return;
    this.magnification = magnification;
    this.listeners.onMagnificationChange(magnification);
  };

  private readonly paintFlight: Painter = (context, viewport) => {
    const scene = this.sceneOn(context, viewport);
    const magnification = this.magnificationIn(viewport);
    const { reference } = scene.model;
    const vehicleSize = magnification > 1 ? 1 : CLOSE_VEHICLE_SIZE;
    paintEstimates(scene, magnification);
    if (reference) paintVehicle(scene, reference.atEpochs, vehicleSize);
    if (magnification === 1) paintErrorLabels(scene);
  };

  private sceneOn(context: CanvasRenderingContext2D, viewport: Viewport): FlightScene {
    return {
      context,
      viewport,
      palette: this.content.palette,
      model: this.content.model,
      epoch: this.epoch,
    };
  }

  private magnificationIn(viewport: Viewport): number {
    return this.place.view === 'follow'
      ? 1
      : this.content.model.magnificationAt(viewport.pixelsPerMetre);
  }
}
