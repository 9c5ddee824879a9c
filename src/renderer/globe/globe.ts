import {
  buildModuleUrl,
  CesiumWidget,
  Clock,
  Color,
  Credit,
  CreditDisplay,
  ImageryLayer,
  JulianDate,
  PerspectiveFrustum,
  TileMapServiceImageryProvider,
} from 'cesium';
import type { WhatIfRun } from '@shared/insight/whatIf';
import type { Replay } from '../state/replay';
import type { CameraPose, GlobeViewName } from '../state/view';
import { applyPose, CAMERA_VIEWS, readPose, type CameraView } from './cameraViews';
import { FlightScene } from './flightScene';
import { GLOBE_COLORS } from './globeColors';
import { SkyScene } from './skyScene';

/** After a slow move to a new epoch, the globe rests this many times as long as that took. */
const REST_FACTOR = 3;
const MAX_REST_MS = 1500;
const QUICK_FRAME_MS = 40;
const KEY_TURN_RAD = 0.12;

export interface GlobeContent {
  replay: Replay;
  whatIfRun: WhatIfRun | null;
  viewName: GlobeViewName;
}

/** What is on the screen, which on a slow machine lags behind the playhead. */
export interface Drawn {
  replay: Replay;
  whatIfRun: WhatIfRun | null;
  epoch: number;
  magnification: number | null;
}

export interface GlobeListeners {
  onDrawn: (drawn: Drawn) => void;
  onPose: (pose: CameraPose) => void;
  onFailure: (error: unknown) => void;
}

interface Stage extends GlobeContent {
  view: CameraView;
  sky: SkyScene;
  flight: FlightScene;
  drawn: Drawn | null;
  /** The camera was last aimed at the vehicle's position at this epoch. */
  aimedEpoch: number;
}

/**
 * Cesium puts an inline style sheet beside its credits. Outside the page, the page's CSP does not
 * refuse it.
 */
function detachedShadowElement(): HTMLElement {
  const shadow = document.createElement('div').attachShadow({ mode: 'open' });
  return shadow.appendChild(document.createElement('div'));
}

function createWidget(container: HTMLElement): CesiumWidget {
  // The default credit is the logo of Cesium ion, a service that is not used.
  CreditDisplay.cesiumCredit = new Credit('');
  const imagery = TileMapServiceImageryProvider.fromUrl(
    buildModuleUrl('Assets/Textures/NaturalEarthII'),
  );
  const widget = new CesiumWidget(container, {
    baseLayer: ImageryLayer.fromProviderAsync(imagery, { brightness: 0.7 }),
    // No sun is drawn. Before 1974 Cesium has no tables of the Earth's orientation to fetch.
    clock: new Clock({ currentTime: JulianDate.fromIso8601('1970-01-01') }),
    creditContainer: detachedShadowElement(),
    creditViewport: document.createElement('div'),
    skyBox: false,
    skyAtmosphere: false,
    scene3DOnly: true,
    orderIndependentTranslucency: false,
    useBrowserRecommendedResolution: false,
    useDefaultRenderLoop: false,
    showRenderLoopErrors: false,
    requestRenderMode: true,
    maximumRenderTimeChange: Infinity,
  });
  const { scene } = widget;
  scene.backgroundColor = Color.fromCssColorString(GLOBE_COLORS.space);
  scene.globe.showGroundAtmosphere = false;
  scene.fog.enabled = false;
  scene.rethrowRenderErrors = true;
  return widget;
}

/** Draws on request only, and never so often that a slow graphics driver holds up the rest. */
export class Globe {
  private readonly widget: CesiumWidget;
  private stage: Stage | undefined;
  private reported: Drawn | undefined;
  private frameRequest = 0;
  private previousFrameMs = 0;
  private restUntilMs = 0;
  private hasJustDrawn = false;
  private hasJustMoved = false;
  private hasImagery = false;

  constructor(
    container: HTMLElement,
    private readonly listeners: GlobeListeners,
  ) {
    this.widget = createWidget(container);
    this.widget.scene.postRender.addEventListener(() => (this.hasJustDrawn = true));
    this.frameRequest = requestAnimationFrame(this.onFrame);
  }

  /** The camera takes up `pose`, if that is of this run and this view. */
  show(content: GlobeContent, pose: CameraPose | null): void {
    const { replay, whatIfRun, viewName } = content;
    const sky = new SkyScene(replay, whatIfRun);
    const { primitives } = this.widget.scene;
    // The ellipsoids are slow to make, and neither a what-if nor another view changes them.
    let flight = this.stage?.replay === replay ? this.stage.flight : undefined;
    if (flight) {
      primitives.remove(this.stage?.sky.primitives);
    } else {
      flight = new FlightScene(replay);
      primitives.removeAll();
      primitives.add(flight.primitives);
    }
    primitives.add(sky.primitives);
    const view = CAMERA_VIEWS[viewName](replay);
    this.stage = { ...content, view, sky, flight, drawn: null, aimedEpoch: NaN };
    if (pose?.runId === replay.id && pose.viewName === viewName) {
      applyPose(this.widget.camera, pose);
      this.stage.aimedEpoch = pose.epoch;
    } else {
      this.resetCamera();
    }
  }

  resetCamera(): void {
    const { stage } = this;
    if (!stage) return;
    stage.aimedEpoch = stage.replay.playhead.shownEpoch;
    stage.view.aim(this.widget.camera, stage.aimedEpoch);
  }

  /** Moves the camera about what it looks at. Each argument is −1, 0 or 1. */
  steer(right: number, up: number, closer: number): void {
    const { camera } = this.widget;
    const { x, y, z } = camera.position;
    camera.rotateRight(right * KEY_TURN_RAD);
    camera.rotateDown(up * KEY_TURN_RAD);
    camera.zoomIn(
      0.2 * closer * Math.min(Math.hypot(x, y, z), 3 * camera.positionCartographic.height),
    );
  }

  destroy(): void {
    cancelAnimationFrame(this.frameRequest);
    this.widget.destroy();
  }

  private readonly onFrame = (nowMs: number): void => {
    const frameMs = nowMs - this.previousFrameMs;
    this.previousFrameMs = nowMs;
    if (this.hasJustMoved && frameMs > QUICK_FRAME_MS) {
      this.restUntilMs = nowMs + Math.min(REST_FACTOR * frameMs, MAX_REST_MS);
    }
    this.hasJustMoved = false;
    this.hasJustDrawn = false;
    try {
      if (this.stage) this.draw(this.stage, nowMs >= this.restUntilMs);
      this.frameRequest = requestAnimationFrame(this.onFrame);
    } catch (error) {
      this.listeners.onFailure(error);
    }
  };

  /**
   * While the globe rests it stays at its epoch, but still follows the user's moves of the camera.
   */
  private draw(stage: Stage, isRested: boolean): void {
    const { widget } = this;
    const { replay, whatIfRun, view, viewName } = stage;
    const epoch = replay.playhead.shownEpoch;
    if (!stage.drawn || (isRested && epoch !== stage.drawn.epoch)) {
      stage.drawn = { replay, whatIfRun, epoch, magnification: view.magnification };
      stage.sky.moveTo(epoch, viewName === 'sky');
      stage.flight.moveTo(epoch, view.magnification);
      if (view.followsVehicle && epoch !== stage.aimedEpoch) this.resetCamera();
      widget.scene.requestRender();
      this.hasJustMoved = true;
    }
    widget.resize();
    this.fitLens(view.fieldOfViewRad);
    widget.render();
    if (this.hasJustDrawn) {
      const pose = readPose(widget.camera);
      this.listeners.onPose({ ...pose, runId: replay.id, viewName, epoch: stage.aimedEpoch });
    }
    const { tilesLoaded } = widget.scene.globe;
    this.hasImagery ||= tilesLoaded;
    // React queues even a state that has not changed, and an idle globe would fill that queue.
    if (this.hasImagery && stage.drawn !== this.reported) {
      this.reported = stage.drawn;
      this.listeners.onDrawn(stage.drawn);
    }
    const isBusy = String(!tilesLoaded || this.hasJustDrawn);
    if (widget.container.ariaBusy !== isBusy) widget.container.ariaBusy = isBusy;
  }

  /**
   * Cesium measures its field of view across the wider side of the panel, and our views across the
   * narrower.
   */
  private fitLens(narrowFieldRad: number): void {
    const { frustum } = this.widget.camera;
    if (!(frustum instanceof PerspectiveFrustum) || !frustum.aspectRatio) return;
    const elongation = Math.max(frustum.aspectRatio, 1 / frustum.aspectRatio);
    frustum.fov = 2 * Math.atan(elongation * Math.tan(narrowFieldRad / 2));
  }
}
